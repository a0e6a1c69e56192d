//! The rows of a summary's table: first the system, then its algorithm.

use super::digit_set::PrintedSet;
use super::maths::{equals_value, in_omega, in_x};
use super::text::plain_text;
use crate::algebra::{Element, Polynomial};
use crate::certificate::{Certificate, Machine, Proof, Rounding, Verdict};
use crate::export::subject::Subject;
use crate::system::{Base, Conversion};

/// The most members of a set that are listed. TeX cannot break a table cell across pages.
const MAX_MEMBERS: usize = 150;

/// The input digits mostly follow from the alphabet, so fewer of them are listed.
const MAX_INPUT_MEMBERS: usize = 30;

/// Each row is a label and a text, both in LaTeX.
pub struct FactTable {
    pub rows: Vec<(&'static str, String)>,
}

impl FactTable {
    pub fn of(subject: &Subject) -> Self {
        let certificate = &subject.certificate;
        let mut table = Self { rows: Vec::new() };
        if let Some(name) = &certificate.labels.name {
            table.add("System", plain_text(name));
        }
        table.add_base(certificate);
        table.add_alphabet(certificate);
        table.add_input(&certificate.conversion);
        match &certificate.proof {
            Proof::Machine(machine) => table.add_machine(machine),
            Proof::Rounding(formula) => table.add_formula(formula),
            Proof::Converters(_)
            | Proof::Obstruction(_)
            | Proof::Elimination(_)
            | Proof::Barrier(_) => {}
        }
        match subject.verdict {
            Verdict::Adder { memory, passes, .. } => table.add_memory(certificate, memory, passes),
            Verdict::Impossible { .. } => {}
        }
        if let Some(method) = &certificate.labels.method {
            table.add("Method", plain_text(method));
        }
        table
    }

    fn add(&mut self, label: &'static str, text: String) {
        self.rows.push((label, text));
    }

    fn add_base(&mut self, certificate: &Certificate) {
        let ring = &certificate.conversion.ring;
        let (base, _, _) = certificate.unblocked();
        if ring.degree() > 1 {
            let value = equals_value(ring, &ring.omega());
            let polynomial = in_x(ring.polynomial());
            let omega = format!(r"$\omega {value}$ is a root of ${polynomial}$");
            self.add("Ring", format!(r"$\mathbf{{Z}}[\omega]$, where {omega}"));
        }
        let value = match base.as_integer() {
            Some(_) => String::new(),
            None => equals_value(ring, base),
        };
        self.add("Base", format!(r"$\beta = {} {value}$", in_omega(base)));
        let polynomial = in_x(&ring.minimal_polynomial(base));
        self.add("Minimal polynomial", format!(r"$m_\beta = {polynomial}$"));
    }

    fn add_alphabet(&mut self, certificate: &Certificate) {
        let conversion = &certificate.conversion;
        let (base, alphabet, block) = certificate.unblocked();
        let members = spell_set(alphabet, MAX_MEMBERS);
        self.add("Alphabet", format!(r"$\mathcal{{A}} = {{}}${members}"));

        let mut size = format!(r"$\#\mathcal{{A}} = {}$", alphabet.len());
        if let Ok(base) = Base::new(conversion.ring.clone(), base.clone())
            && let Some(bound) = base.lower_bound_for(alphabet)
        {
            size += &format!("; the lower bound is ${bound}$");
        }
        self.add("Alphabet size", size);

        if block > 1 {
            let count = conversion.alphabet.len();
            let text = format!("$k = {block}$, which gives {count} block digits");
            self.add("Block length", text);
        }
    }

    fn add_input(&mut self, conversion: &Conversion) {
        let members = spell_set(&conversion.input, MAX_INPUT_MEMBERS);
        let size = conversion.input.len();
        let text = format!(r"$\mathcal{{B}} = {{}}${members}, $\#\mathcal{{B}} = {size}$");
        self.add("Input digits", text);
        self.add("Anticipation", format!("$t = {}$", conversion.anticipation));
    }

    fn add_machine(&mut self, machine: &Machine) {
        let mut carries = machine.carries.clone();
        carries.sort();
        let members = spell_set(&carries, MAX_MEMBERS);
        let count = carries.len();
        self.add("Carries used", format!("{members}, {count} in all"));
        let states = machine.state_count();
        self.add("States of the machine", format!("${states}$"));
    }

    fn add_formula(&mut self, formula: &Rounding) {
        let Rounding {
            rule,
            weights,
            offset,
            shift,
        } = formula;
        let rule = in_x(&Polynomial::from_integers(rule));
        self.add("Rewriting rule", format!(r"$\sum_i R_i x^i = {rule}$"));

        let quotient = format!(r"({offset} + \sum_i c_i w_{{j-i}}) / 2^{{{shift}}}");
        self.add("Rounding", format!(r"$k_j = \lfloor {quotient} \rfloor$"));

        let shown = weights.iter().take(MAX_MEMBERS);
        let mut listed: Vec<_> = shown.map(|weight| format!("${weight}$")).collect();
        if weights.len() > MAX_MEMBERS {
            listed.push(format!(r"\ldots\ ({} in all)", weights.len()));
        }
        self.add(r"Weights $c_0, c_1, \ldots$", listed.join(",\n"));
        self.add("Digit written", r"$z_j = w_j - \sum_i R_i k_{j-i}$".into());
    }

    fn add_memory(&mut self, certificate: &Certificate, memory: usize, passes: Option<usize>) {
        let (_, _, block) = certificate.unblocked();
        let unit = if block > 1 { ", counted in blocks" } else { "" };
        self.add("Memory", format!("$r = {memory}${unit}"));

        let mut locality = format!("$p = 1 + r = {}$", memory + 1);
        if passes.is_some_and(|passes| passes > 1) {
            locality += ", in each pass";
        }
        self.add("Locality", locality);
    }
}

/// Each member gets its own line of the source.
fn spell_set(digits: &[Element], max_members: usize) -> String {
    PrintedSet::new(digits, max_members).spell('\n')
}
