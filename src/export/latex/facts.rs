//! The rows of a summary's tables: first the system, then its algorithm or its barrier.

use super::digit_set::PrintedSet;
use super::maths::{equals_value, in_omega, in_x, is_rational, position};
use super::text::plain_text;
use crate::algebra::{Element, Polynomial};
use crate::certificate::{Algorithm, Barrier, Certificate, Machine, Proof, Rounding, Verdict};
use crate::export::converter::VerifiedConverter;
use crate::export::subject::Subject;
use crate::system::{Anticipation, Base, Conversion, DigitId};

/// The most members of a set that are listed. TeX cannot break a table cell across pages.
const MAX_MEMBERS: usize = 150;

/// The input digits mostly follow from the alphabet, so fewer of them are listed.
const MAX_INPUT_MEMBERS: usize = 30;

/// The most bridges that are listed, and the most digits of a word.
const MAX_BRIDGES: usize = 6;
const MAX_WORD_DIGITS: usize = 12;

/// Each row is a label and a text, both in LaTeX.
#[derive(Default)]
pub struct FactTable {
    pub rows: Vec<(&'static str, String)>,
}

impl FactTable {
    /// The system, with its converter if it has just one.
    pub fn of(subject: &Subject) -> Self {
        let certificate = subject.certificate;
        let conversion = subject.conversion();
        let (_, _, block) = certificate.unblocked();
        let mut table = Self::default();
        if let Some(name) = &certificate.labels.name {
            table.add("System", plain_text(name));
        }
        table.add_base(certificate);
        table.add_alphabet(certificate);
        match (subject.verdict, &subject.converters()[..]) {
            (Verdict::Impossible { anticipation, .. }, _) => {
                table.add_input(conversion, Anticipation::from_number(anticipation));
            }
            (Verdict::Adder { .. }, [only]) => table.add_converter(only, block),
            (Verdict::Adder { .. }, all) => table.add("Converters", format!("${}$", all.len())),
        }
        if let Proof::Barrier(barrier) = &certificate.proof {
            table.add_barrier(conversion, barrier);
        }
        table.add_locality(subject);
        if let Some(method) = &certificate.labels.method {
            table.add("Method", plain_text(method));
        }
        table
    }

    /// One of several converters, counted from 0.
    pub fn of_converter(subject: &Subject, place: usize, converter: &VerifiedConverter) -> Self {
        let (_, _, block) = subject.certificate.unblocked();
        let passes = subject.passes().iter().filter(|&&other| other == place);
        let mut table = Self::default();
        table.add("Converter", format!("${}$", place + 1));
        table.add("Passes that it runs", format!("${}$", passes.count()));
        table.add_converter(converter, block);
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
        let value = if base.as_integer().is_some() || (is_rational(base) && !base.is_whole()) {
            String::new()
        } else {
            equals_value(ring, base)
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

    fn add_input(&mut self, conversion: &Conversion, anticipation: Anticipation) {
        let members = spell_set(&conversion.input, MAX_INPUT_MEMBERS);
        let size = conversion.input.len();
        let text = format!(r"$\mathcal{{B}} = {{}}${members}, $\#\mathcal{{B}} = {size}$");
        self.add("Input digits", text);
        let anticipation = match anticipation {
            Anticipation::UpTo(positions) => format!("$t = {positions}$"),
            Anticipation::Any => "any".into(),
        };
        self.add("Anticipation", anticipation);
    }

    fn add_barrier(&mut self, conversion: &Conversion, barrier: &Barrier) {
        let spell = |word: &Vec<DigitId>| {
            let digits = word.iter().rev().map(|&w| in_omega(&conversion.input[w]));
            format!(
                "({})",
                listed(digits.map(|w| format!("${w}$")), MAX_WORD_DIGITS)
            )
        };
        let word = format!("{}, most significant digit first", spell(&barrier.word));
        self.add("Word of the barrier", word);
        let bridges = match &barrier.bridges[..] {
            [] => "none are needed".into(),
            bridges => listed(bridges.iter().map(spell), MAX_BRIDGES),
        };
        self.add("Bridges", bridges);
    }

    fn add_converter(&mut self, converter: &VerifiedConverter, block: usize) {
        let anticipation = Anticipation::UpTo(converter.anticipation());
        self.add_input(converter.conversion, anticipation);
        match converter.algorithm {
            Algorithm::Machine(machine) => {
                self.add_machine(machine);
                if converter.has_classes {
                    let count = machine.digit_classes().firsts.len();
                    self.add("Classes of input digits", format!("${count}$"));
                }
            }
            Algorithm::Formula(formula) => self.add_formula(formula, converter.delay),
        }
        let unit = if block > 1 { ", counted in blocks" } else { "" };
        self.add("Memory", format!("$r = {}${unit}", converter.memory));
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

    fn add_formula(&mut self, formula: &Rounding, delay: usize) {
        let Rounding {
            rule,
            weights,
            offset,
            shift,
        } = formula;
        let rule = in_x(&Polynomial::from_integers(rule));
        self.add("Rewriting rule", format!(r"$\sum_i R_i x^i = {rule}$"));

        let highest = position(delay as i64);
        let quotient = format!(r"({offset} + \sum_i c_i w_{{{highest}-i}}) / 2^{{{shift}}}");
        self.add("Rounding", format!(r"$k_j = \lfloor {quotient} \rfloor$"));

        let weights = weights.iter().map(|weight| format!("${weight}$"));
        self.add(r"Weights $c_0, c_1, \ldots$", listed(weights, MAX_MEMBERS));
        self.add("Digit written", r"$z_j = w_j - \sum_i R_i k_{j-i}$".into());
    }

    fn add_locality(&mut self, subject: &Subject) {
        let Verdict::Adder {
            memory,
            passes,
            locality,
            ..
        } = subject.verdict
        else {
            return;
        };
        let (mut text, of_passes) = if subject.certificate.is_one_sided() {
            (format!("$p = 1 + r = {}$", memory + 1), ", in each pass")
        } else {
            (format!("$p = {locality}$"), ", all passes included")
        };
        if passes.is_some_and(|passes| passes > 1) {
            text += of_passes;
        }
        self.add("Locality", text);
    }
}

/// The first items, each on its own line of the source.
fn listed(items: impl ExactSizeIterator<Item = String>, limit: usize) -> String {
    let count = items.len();
    let mut shown: Vec<_> = items.take(limit).collect();
    if count > limit {
        shown.push(format!(r"\ldots\ ({count} in all)"));
    }
    shown.join(",\n")
}

/// Each member gets its own line of the source.
fn spell_set(digits: &[Element], max_members: usize) -> String {
    PrintedSet::new(digits, max_members).spell('\n')
}
