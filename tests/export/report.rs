//! `paradd report`, in a real browser.

use serde_json::{Value, json};

use super::samples::ODD_NAME;
use crate::support::{PARADD, Scratch};

/// Uses the page as a reader would, and leaves what it saw in place of the body.
const READER: &str = r##"<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const names = () => all("#results tbody tr").map((row) => row.cells[0].textContent);
const set = (id, value) => Object.assign(document.getElementById(id), value).dispatchEvent(new Event("input"));
const sortBy = (label) => all("th button").find((button) => button.textContent === label).click();
const seen = { totals: all("#totals")[0].textContent, names: names(), injected: all("#bold").length };
seen.commands = all("#cards code").map((code) => code.textContent);
set("filter", { value: "x^2 + 4" });
seen.filtered = names();
sortBy("#A");
seen.rising = names();
sortBy("#A");
seen.falling = names();
set("best", { checked: true });
seen.best = names();
all("#map [data-base]").find((mark) => mark.textContent.startsWith("x² + 4")).dispatchEvent(new Event("click", { bubbles: true }));
seen.chosen = [all("#chosen h3")[0].textContent, all("#chosen .badge")[0].textContent, all("#chosen circle").length];
document.body.textContent = "SEEN" + [...new TextEncoder().encode(JSON.stringify(seen))].join() + "SEEN";
</script>"##;

fn read_in_browser(scratch: &Scratch) -> Value {
    scratch.write(
        "read.html",
        scratch
            .read("report.html")
            .replace("</body>", &format!("{READER}</body>")),
    );
    let profile = format!("--user-data-dir={}", scratch.path("profile").display());
    let page = format!("file://{}", scratch.path("read.html").display());
    let quiet = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --dump-dom";
    let mut arguments: Vec<_> = quiet.split(' ').chain([profile.as_str(), &page]).collect();
    if scratch.program("id", &["-u"]).ok().trim() == "0" {
        arguments.push("--no-sandbox");
    }
    let dom = scratch
        .program(
            std::env::var("CHROMIUM").unwrap_or("chromium".into()),
            &arguments,
        )
        .ok();
    let bytes = dom
        .split("SEEN")
        .nth(1)
        .unwrap()
        .split(',')
        .map(|byte| byte.parse().expect("a script failed"));
    serde_json::from_slice(&bytes.collect::<Vec<u8>>()).unwrap()
}

#[test]
fn the_page_is_self_contained_and_the_map_stands_alone() {
    let scratch = Scratch::new();
    scratch.sweep();
    scratch
        .program(
            PARADD,
            &[
                "report", "--store", "store", "--out", "r.html", "--map", "m.svg", "--title",
                ODD_NAME,
            ],
        )
        .ok();
    let (page, map) = (scratch.read("r.html"), scratch.read("m.svg"));
    assert!(page.contains(&map) && map.starts_with("<svg xmlns"));
    assert!(!page.contains("<b id") && !page.contains("src=") && !page.contains("<link"));
    for tip in [
        "x² + 4: 5 digits, bound 5",
        "x² − 3: 5 digits, bound 4",
        "x² + 2x + 2: no adder found",
        "x − 10: 13",
    ] {
        assert!(map.contains(tip), "no {tip} in\n{map}");
    }
    scratch
        .paradd("report --store nowhere --out r.html")
        .fails(2, "nowhere");
    assert_eq!(scratch.read("r.html"), page);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_filters_sorts_and_gives_commands_that_work() {
    let scratch = Scratch::new();
    scratch.sweep();
    scratch
        .paradd("report --store store --out report.html")
        .ok();
    let seen = read_in_browser(&scratch);
    assert_eq!(
        seen["totals"],
        "7 results on 5 bases: 5 solved, 1 cycle, 1 rejected."
    );
    assert_eq!(
        (&seen["names"][0], &seen["injected"]),
        (&json!(ODD_NAME), &json!(0))
    );
    assert_eq!(seen["filtered"], json!(["knuth-wide", "knuth"]));
    assert_eq!(
        (&seen["rising"], &seen["falling"]),
        (&json!(["knuth", "knuth-wide"]), &seen["filtered"])
    );
    assert_eq!(seen["best"], json!(["knuth"]));
    assert_eq!(seen["chosen"], json!(["x² + 4", "meets the bound", 5]));
    let best = scratch
        .paradd("query --store store --best --format jsonl")
        .ok();
    assert_eq!(
        seen["commands"].as_array().unwrap().len(),
        best.lines().count()
    );
    for (command, stored) in seen["commands"]
        .as_array()
        .unwrap()
        .iter()
        .zip(best.lines())
    {
        let command = command
            .as_str()
            .unwrap()
            .replacen("paradd", &format!("'{PARADD}'"), 1)
            + " --json";
        let [again, stored] = [&scratch.program("sh", &["-c", &command]).out, stored]
            .map(|line| line.parse::<Value>().unwrap());
        for key in ["ring", "base", "alphabet", "outcome", "memory", "states"] {
            assert_eq!(again[key], stored[key], "{command}");
        }
    }
}
