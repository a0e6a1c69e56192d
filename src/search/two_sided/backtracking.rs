//! Choosing a carry for every window of one split, with arc consistency after each choice.
//!
//! Windows of one repeated digit come first, since each is its own neighbour and constrains most.
//! After a failure, the window that failed comes first until it succeeds. That soon leads back to
//! the choice at fault.

use super::domains::DomainId;
use super::layout::Layout;
use super::network::Network;
use crate::budget::{Meter, Stop};
use crate::certificate::Machine;
use crate::search::exact::{HardDigitId, WindowId, machine_of_windows};

pub enum Ending {
    Adder(Machine),
    Refuted,
    /// It has no adder, but neither has it shown that there is none.
    Undecided,
}

pub struct Backtracking<L> {
    network: Network<L>,
    choices: Vec<Choice>,
    /// How many windows, in the order of choosing, are known to have one carry.
    settled: usize,
    last_failed: Option<WindowId>,
    failures_left: u64,
}

struct Choice {
    window: WindowId,
    carry: DomainId,
    /// What to go back to if it fails.
    mark: usize,
    settled: usize,
}

impl<L: Layout> Backtracking<L> {
    pub fn new(network: Network<L>, failures_allowed: u64) -> Self {
        Self {
            network,
            choices: Vec::new(),
            settled: 0,
            last_failed: None,
            failures_left: failures_allowed,
        }
    }

    pub fn bytes(&self) -> usize {
        self.network.bytes() + size_of::<Choice>() * self.choices.capacity()
    }

    /// If the meter stops it, it can be called again.
    pub fn run(&mut self, meter: &mut Meter) -> Result<Ending, Stop> {
        loop {
            if self.network.propagate(meter)? {
                match self.next_open_window(meter)? {
                    Some(window) => self.choose(window, meter)?,
                    None => return meter.uncounted(|meter| self.machine(meter).map(Ending::Adder)),
                }
                continue;
            }
            let Some(choice) = self.choices.pop() else {
                return Ok(Ending::Refuted);
            };
            if self.failures_left == 0 {
                return Ok(Ending::Undecided);
            }
            self.failures_left -= 1;
            self.rule_out(&choice);
        }
    }

    fn next_open_window(&mut self, meter: &mut Meter) -> Result<Option<WindowId>, Stop> {
        let network = &self.network;
        let is_open = |&window: &WindowId| network.domains.has_choice(network.domain(window));
        self.last_failed = self.last_failed.filter(is_open);
        if self.last_failed.is_some() {
            return Ok(self.last_failed);
        }

        let windows = network.layout.numbering();
        let digit_count = windows.digit_count();
        while self.settled < digit_count + windows.count() {
            meter.tick(1)?;
            let window = match self.settled.checked_sub(digit_count) {
                Some(number) => WindowId::new(number),
                None => network.layout.repeating(HardDigitId::new(self.settled)),
            };
            if is_open(&window) {
                return Ok(Some(window));
            }
            self.settled += 1;
        }
        Ok(None)
    }

    fn choose(&mut self, window: WindowId, meter: &mut Meter) -> Result<(), Stop> {
        if self.choices.len() == self.choices.capacity() {
            let more = self.choices.len().max(64);
            meter.reserve(size_of::<Choice>() * more)?;
            self.choices.reserve_exact(more);
        }
        let network = &mut self.network;
        let carry = network.domains.most_central(network.domain(window));
        self.choices.push(Choice {
            window,
            carry,
            mark: network.mark(),
            settled: self.settled,
        });
        network.narrow(window, carry);
        Ok(())
    }

    fn rule_out(&mut self, choice: &Choice) {
        let network = &mut self.network;
        network.go_back_to(choice.mark);
        self.settled = choice.settled;
        self.last_failed.get_or_insert(choice.window);
        let domain = network.domain(choice.window);
        let others = network.domains.difference(domain, choice.carry);
        network.narrow(choice.window, others);
    }

    fn machine(&self, meter: &mut Meter) -> Result<Machine, Stop> {
        let network = &self.network;
        let windows = network.layout.numbering();
        meter.reserve(4 * windows.count())?;
        let carry_of = |window| network.domains.first_carry(network.domain(window));
        let chosen: Option<Vec<_>> = windows.all().map(carry_of).collect();
        let chosen = chosen.expect("no domain is empty");
        let steps = network.domains.graph();
        machine_of_windows(
            steps.table(),
            steps.hard_digits(),
            &network.layout,
            &chosen,
            meter,
        )
    }
}
