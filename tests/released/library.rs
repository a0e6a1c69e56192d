//! A program written against the released library. It names every public item, with its type, so it
//! stops compiling if one changes. Add to it when a release adds items, and change nothing in it.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::process::ExitCode;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use paradd::{
    AddError, Answer, Budget, Certificate, ConvertError, Converter, Description, InputError, Job,
    Norm, Options, Outcome, Phase1, Phase2, Verdict, VerifyError,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

fn certificate_of(base: &str, alphabet: &str) -> Certificate {
    let job: Job = Description::new(base, alphabet).job().unwrap();
    job.solve(&Budget::default()).certificate.unwrap()
}

#[test]
fn types_keep_their_traits() {
    fn is_data<T: Clone + Debug + Send + Sync + 'static>() {}
    fn is_error<T: Error + Clone + Send + Sync + 'static>() {}
    fn is_comparable<T: Eq>() {}
    fn is_choice<T: Copy + Debug + Eq + Hash + Display + FromStr<Err = String>>() {}
    fn is_json<T: Serialize + DeserializeOwned>() {}
    fn is_label<T: Copy + Debug + Ord + Hash + Display>() {}
    fn is_shared<T: Send + Sync>() {}

    is_data::<(
        Answer,
        Budget,
        Certificate,
        Description,
        Job,
        Options,
        Verdict,
    )>();
    is_error::<AddError>();
    is_error::<ConvertError>();
    is_error::<InputError>();
    is_error::<VerifyError>();
    is_comparable::<(AddError, ConvertError, VerifyError, Options, Verdict)>();
    is_choice::<Norm>();
    is_choice::<Phase1>();
    is_choice::<Phase2>();
    is_json::<(Description, Outcome)>();
    is_label::<Outcome>();
    is_shared::<Converter>();
    let _: fn() -> ExitCode = paradd::run_command_line;

    let phase1 = [Phase1::A, Phase1::B, Phase1::C, Phase1::D, Phase1::E];
    assert_eq!(phase1.map(|it| it.to_string()).concat(), "1a1b1c1d1e");
    let phase2 = [Phase2::A, Phase2::B, Phase2::C, Phase2::D, Phase2::E];
    assert_eq!(phase2.map(|it| it.to_string()).concat(), "2a2b2c2d2e");
    assert_eq!(
        ("beta".parse(), "SAGE".parse()),
        (Ok(Norm::Beta), Ok(Norm::Sage))
    );
    let outcomes = [
        Outcome::Solved,
        Outcome::Cycle,
        Outcome::Impossible,
        Outcome::Undecided,
        Outcome::Rejected,
    ];
    assert!(outcomes.is_sorted());
    assert_eq!(
        serde_json::to_string(&outcomes).unwrap(),
        r#"["solved","cycle","impossible","undecided","rejected"]"#
    );
}

#[test]
fn a_description_keeps_its_fields_and_its_json() {
    let text = |text: &str| -> Option<String> { Some(text.into()) };
    let mut description = Description::default();
    description.name = text("penney");
    description.ring = text("x^2 + 1");
    description.root = text("0.000000+1.000000i");
    description.base = text("omega - 1");
    description.alphabet = text("-2..2");
    description.input = text("-3..3");
    description.block = Some(1_usize);
    description.anticipation = Some(1_usize);
    description.phase1 = text("1b");
    description.phase2 = text("2c");
    description.norm = text("sage");
    description.rule = text("x^4 + 4");
    description.seed = Some(7_u64);
    description.least_memory = Some(true);
    description.note = Some(RawValue::from_string("[1]".into()).unwrap());

    let json = serde_json::to_string(&description).unwrap();
    let job: Job = Description::from_json(&json).unwrap().job().unwrap();
    assert_eq!(serde_json::to_string(&job.description()).unwrap(), json);
    assert!(serde_json::from_str::<Description>(&json).is_ok());
    assert!(serde_json::from_str::<Description>(r#"{"bsae": "2"}"#).is_err());

    let name: String = job.name;
    let options: Options = job.options;
    assert_eq!(name, "penney");
    assert_eq!(
        (options.phase1, options.phase2),
        (Some(Phase1::B), Some(Phase2::C))
    );
    assert_eq!((options.norm, options.seed), (Norm::Sage, 7_u64));
    assert_eq!((options.least_memory, options.explain), (true, false));
    assert_ne!(options, Options::default());

    let error: InputError = Description::new("2", "1..2").job().unwrap_err();
    let sentence: &str = error.sentence();
    assert!(sentence.starts_with("alphabet: "), "{sentence}");
}

#[test]
fn an_answer_keeps_its_fields() {
    let mut job = Description::new(String::from("2i"), "-2..2").job().unwrap();
    job.name = "knuth".into();
    job.options.phase1 = Some(Phase1::D);
    job.options.explain = true;
    let answer: Answer = job.solve(&Budget::with_time(Duration::from_secs(600)));
    let line: String = job.result_json(&answer, Duration::from_millis(1500));
    assert!(line.contains(r#""name":"knuth""#) && line.contains(r#""seconds":1.5"#));

    let texts: [Option<String>; 2] = [answer.reason, answer.method];
    assert_eq!(texts, [None, Some("1d+2b".into())]);
    let figures: [Option<usize>; 4] = [
        answer.carries,
        answer.memory,
        answer.passes,
        answer.refuted_memory,
    ];
    assert_eq!(figures, [Some(9), Some(4), Some(1), None]);
    let states: Option<usize> = answer.states;
    assert!(states > Some(9));
    let lists: [Option<Vec<String>>; 2] = [answer.rows, answer.witness];
    assert_eq!(
        lists.map(|list| list.map(|list| list.len())),
        [Some(4), None]
    );
    let log: Vec<String> = answer.log;
    assert!(!log.is_empty());
    assert_eq!(
        (answer.outcome, answer.limit_reached),
        (Outcome::Solved, false)
    );
}

#[test]
fn a_budget_keeps_its_fields() {
    let mut budget = Budget::default();
    budget.time = None::<Duration>;
    budget.memory_bytes = 1_usize << 30;
    budget.cancel = Arc::new(AtomicBool::new(false));
    budget.cancel.store(true, Ordering::Relaxed);
    let answer = Description::new("2", "-1..1").job().unwrap().solve(&budget);
    assert_eq!(
        (answer.outcome, answer.limit_reached),
        (Outcome::Undecided, true)
    );
}

#[test]
fn certificates_keep_their_verdicts_and_errors() {
    let budget = Budget::default();
    let json: String = certificate_of("10", "-6..6").to_json();
    let adder: Certificate = Certificate::from_json(&json).unwrap();
    let format: &'static str = adder.format();
    assert_eq!(format, "paradd-adder/1");
    let verdict: Verdict = adder.verify(&budget).unwrap();
    let Verdict::Adder {
        memory,
        states,
        passes,
        ..
    } = verdict
    else {
        panic!("{verdict}");
    };
    assert_eq!(
        (memory, states, passes),
        (1_usize, Some(3_usize), Some(1_usize))
    );

    let verdict = certificate_of("2", "0..1").verify(&budget).unwrap();
    let Verdict::Impossible {
        anticipation,
        rules_out_addition,
        ..
    } = verdict
    else {
        panic!("{verdict}");
    };
    assert_eq!((anticipation, rules_out_addition), (0_usize, true));

    let malformed = Certificate::from_json("{}").unwrap_err();
    assert!(matches!(malformed, VerifyError::Malformed(String { .. })));
    let altered = Certificate::from_json(&json.replace(r#""base":[10]"#, r#""base":[30]"#));
    let wrong = altered.unwrap().verify(&budget).unwrap_err();
    assert!(matches!(wrong, VerifyError::Wrong(String { .. })));
    let unfinished = adder
        .verify(&Budget::with_time(Duration::ZERO))
        .unwrap_err();
    assert!(matches!(unfinished, VerifyError::Unfinished(String { .. })));
    assert_eq!(
        AddError::from(wrong.clone()),
        AddError::Unverified(wrong.clone())
    );
    assert_eq!(
        ConvertError::from(wrong.clone()),
        ConvertError::Unverified(wrong)
    );
}

#[test]
fn an_adder_adds_and_converts() {
    let budget = Budget::default();
    let adder = certificate_of("10", "-6..6");
    let impossible = certificate_of("2", "0..1");

    let sum: Result<String, AddError> = adder.add("1 2", "2 1.1", &budget);
    assert_eq!(sum.unwrap().replace([' ', ','], ""), "33.1");
    let bad_digit = adder.add("7", "0", &budget);
    assert!(matches!(bad_digit, Err(AddError::Operand(String { .. }))));
    let no_adder = impossible.add("1", "0", &budget);
    assert!(matches!(no_adder, Err(AddError::NoAdder(String { .. }))));

    let converter: Converter = adder.converter(&budget).unwrap();
    let input_digits: Vec<String> = converter.input_digits();
    let alphabet: Vec<String> = converter.alphabet();
    assert_eq!(converter.memory(), 1_usize);
    let index_of = |digit: &str| input_digits.iter().position(|it| it == digit).unwrap() as u8;
    let mut written = [0_u8; 2];
    let input = [index_of("12"), index_of("0")];
    let converted: Result<(), ConvertError> = converter.convert(&input, &mut written);
    converted.unwrap();
    assert_eq!(
        written.map(|digit| &alphabet[usize::from(digit)]),
        ["2", "1"]
    );
    let unsuitable = impossible.converter(&budget).err();
    assert!(matches!(
        unsuitable,
        Some(ConvertError::Unsuitable(String { .. }))
    ));
}
