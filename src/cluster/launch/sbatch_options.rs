//! What the user's own options for `sbatch` say, read as `sbatch` reads them.

/// The letters of the short options that take no value, and so can stand before another.
const SWITCHES: &str = "HOQsvW";

pub struct SbatchOptions {
    /// Without `--quiet`, under which `sbatch` would not say which job to cancel.
    pub arguments: Vec<String>,
}

impl SbatchOptions {
    pub fn new(arguments: &[String]) -> Self {
        let arguments = arguments
            .iter()
            .filter_map(|it| without_quiet(it))
            .collect();
        Self { arguments }
    }

    pub fn job_name(&self) -> Option<&str> {
        self.last_value("--job-name", "--j", 'J')
    }

    pub fn has_output(&self) -> bool {
        self.last_value("--output", "--ou", 'o').is_some()
    }

    /// A long option may be cut down as far as `shortest`. Its value may be the next argument.
    fn last_value(&self, long: &str, shortest: &str, letter: char) -> Option<&str> {
        let mut value = None;
        let mut arguments = self.arguments.iter().map(String::as_str);
        while let Some(argument) = arguments.next() {
            let (name, attached) = match argument.split_once('=') {
                Some((name, attached)) => (name, Some(attached)),
                None => (argument, None),
            };
            if name.starts_with(shortest) && long.starts_with(name) {
                value = attached.or_else(|| arguments.next());
            } else if let Some((_, rest)) = split_switches(argument)
                && let Some(attached) = rest.strip_prefix(letter)
            {
                value = Some(attached)
                    .filter(|it| !it.is_empty())
                    .or_else(|| arguments.next());
            }
        }
        value
    }
}

/// For short options such as `-QHJname`: the switches, and the rest.
fn split_switches(argument: &str) -> Option<(&str, &str)> {
    let letters = argument.strip_prefix('-')?;
    let rest = letters.trim_start_matches(|letter| SWITCHES.contains(letter));
    Some(letters.split_at(letters.len() - rest.len()))
}

fn without_quiet(argument: &str) -> Option<String> {
    if argument.starts_with("--qu") && "--quiet".starts_with(argument) {
        return None;
    }
    let Some((switches, rest)) = split_switches(argument) else {
        return Some(argument.into());
    };
    let kept = format!("-{}{rest}", switches.replace('Q', ""));
    (kept != "-" || switches.is_empty()).then_some(kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options(words: &str) -> SbatchOptions {
        SbatchOptions::new(&Vec::from_iter(words.split(' ').map(String::from)))
    }

    #[test]
    fn every_spelling_of_the_job_name_is_read() {
        for words in [
            "--job-name=Q",
            "--job Q",
            "-J Q",
            "-JQ",
            "-QHJQ",
            "-J old --job-n=Q -pJ",
        ] {
            assert_eq!(options(words).job_name(), Some("Q"), "{words}");
        }
        assert_eq!(options("--time=5 -pJ").job_name(), None);
    }

    #[test]
    fn every_spelling_of_quiet_is_dropped() {
        let kept = options("--quiet --qui -Q -HQ -QpQ --qos=Q").arguments;
        assert_eq!(kept, ["-H", "-pQ", "--qos=Q"]);
    }
}
