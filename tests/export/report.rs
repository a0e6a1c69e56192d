//! `paradd report`, and its page in a real browser.

use serde_json::{Value, json};

use super::samples::ODD_NAME;
use crate::support::{PARADD, Scratch, assert_says};

/// Uses the page as a reader would. In place of the body it leaves the bytes of what it saw, as
/// numbers between two `SEEN`, so that the browser's escaping cannot change them.
const READER: &str = r##"<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const textOf = (selector) => all(selector)[0].textContent;
const names = () => all("#results tbody tr").map((row) => row.cells[0].textContent);
function set(id, properties) {
  const control = Object.assign(document.getElementById(id), properties);
  control.dispatchEvent(new Event("input"));
}
function sortBy(label) {
  all("th button").find((button) => button.textContent === label).click();
}
const seen = { totals: textOf("#totals"), names: names(), injected: all("#bold").length };
seen.commands = all("#cards code").map((code) => code.textContent);
set("filter", { value: "x^2 + 4" });
seen.filtered = names();
sortBy("#A");
seen.rising = names();
sortBy("#A");
seen.falling = names();
set("best", { checked: true });
seen.best = names();
const knuth = all("#map [data-base]").find((mark) => mark.textContent.startsWith("x² + 4"));
knuth.dispatchEvent(new Event("click", { bubbles: true }));
seen.chosen = [textOf("#chosen h3"), textOf("#chosen .badge"), all("#chosen circle").length];
const bytes = new TextEncoder().encode(JSON.stringify(seen));
document.body.textContent = "SEEN" + [...bytes].join() + "SEEN";
</script>"##;

/// The same for a page with every scope of `impossible`.
const SCOPE_READER: &str = r##"<script>
const shown = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent);
const names = () => shown("#results tbody td:first-child");
const seen = { totals: shown("#totals")[0], badges: shown("#cards .badge"), cards: shown(".card") };
seen.commands = shown("#cards code");
[...document.querySelectorAll("th button")].find((it) => it.textContent === "anticipation").click();
seen.rising = names();
const outcome = document.getElementById("outcome");
outcome.value = "impossible for every anticipation";
outcome.dispatchEvent(new Event("input"));
seen.barriers = names();
const bytes = new TextEncoder().encode(JSON.stringify(seen));
document.body.textContent = "SEEN" + [...bytes].join() + "SEEN";
</script>"##;

/// The same for a reader who clicks straight after typing, and then moves over the map by keyboard.
const KEYBOARD_READER: &str = r##"<script>
const one = (selector) => document.querySelector(selector);
one("#filter").value = "knuth";
one("#filter").dispatchEvent(new Event("input"));
const pressed = one("#results tbody tr");
one("#filter").dispatchEvent(new Event("change"));
const seen = { keepsRow: pressed.isConnected, stops: document.querySelectorAll("#map [tabindex='0']").length };
seen.headings = ["Enter", "ArrowDown"].map((key) => {
  one("#map [tabindex='0']").dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  return one("#chosen h3").textContent;
});
const box = one("#chosen h3").getBoundingClientRect();
seen.showsCard = 0 <= box.top && 0 < box.height && box.bottom <= innerHeight;
seen.hasFocus = document.activeElement === one("#map .selected");
const bytes = new TextEncoder().encode(JSON.stringify(seen));
document.body.textContent = "SEEN" + [...bytes].join() + "SEEN";
</script>"##;

/// They print the page once its scripts have run, and keep the browser off the network.
const BROWSER_FLAGS: [&str; 8] = [
    "--headless",
    "--dump-dom",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];

/// What a reader's script sees on the page.
fn read_in_browser(scratch: &Scratch, page: &str, reader: &str) -> Value {
    let with_reader = page.replace("</body>", &format!("{reader}</body>"));
    scratch.write("read.html", with_reader);
    let profile = format!("--user-data-dir={}", scratch.path("profile").display());
    let address = format!("file://{}", scratch.path("read.html").display());
    let mut arguments = BROWSER_FLAGS.to_vec();
    arguments.extend([profile.as_str(), &address]);
    let is_root = scratch.program("id", &["-u"]).ok().trim() == "0";
    if is_root {
        arguments.push("--no-sandbox");
    }
    let browser = std::env::var("CHROMIUM").unwrap_or("chromium".into());
    let dom = scratch.program(browser, &arguments).ok();

    let numbers = dom.split("SEEN").nth(1).unwrap().split(',');
    let byte = |number: &str| number.parse::<u8>().expect("a script failed");
    serde_json::from_slice(&numbers.map(byte).collect::<Vec<_>>()).unwrap()
}

#[test]
fn the_page_is_self_contained_and_the_map_stands_alone() {
    let scratch = Scratch::new();
    scratch.sweep();
    let mut report = scratch.command("report --store store --out r.html --map m.svg --title");
    scratch.spawn(report.arg(ODD_NAME)).succeeds();
    let page = scratch.read("r.html");
    let map = scratch.read("m.svg");
    assert!(map.starts_with("<svg xmlns"));
    assert!(page.contains(&map));
    for foreign in ["<b id", "src=", "<link"] {
        assert!(!page.contains(foreign), "{foreign}");
    }
    for tooltip in [
        "x² + 4: 5 digits, bound 5",
        "x² − 3: 5 digits, bound 4",
        "x² + 2x + 2: no adder found",
        "x − 10: 13",
    ] {
        assert!(map.contains(tooltip), "no {tooltip} in\n{map}");
    }

    let failed = scratch.paradd("report --store nowhere --out r.html");
    failed.fails(2, "nowhere");
    assert_eq!(scratch.read("r.html"), page);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_filters_sorts_and_gives_commands_that_work() {
    let scratch = Scratch::new();
    scratch.sweep();
    let page = scratch.run("report --store store --out -");
    let seen = read_in_browser(&scratch, &page, READER);
    let totals = "7 results on 5 bases: 5 solved, 1 cycle, 1 rejected.";
    assert_eq!(seen["totals"], totals);
    assert_eq!(seen["names"][0], ODD_NAME);
    assert_eq!(seen["injected"], 0);
    assert_eq!(seen["filtered"], json!(["knuth-wide", "knuth"]));
    assert_eq!(seen["rising"], json!(["knuth", "knuth-wide"]));
    assert_eq!(seen["falling"], json!(["knuth-wide", "knuth"]));
    assert_eq!(seen["best"], json!(["knuth"]));
    assert_eq!(seen["chosen"], json!(["x² + 4", "meets the bound", 5]));

    let commands = seen["commands"].as_array().unwrap();
    let best = scratch.query("store --best");
    assert_eq!(commands.len(), best.len());
    for (command, stored) in commands.iter().zip(&best) {
        assert_finds_again(&scratch, command.as_str().unwrap(), stored);
    }
}

#[test]
#[ignore = "needs chromium"]
fn the_page_keeps_the_scopes_of_impossible_apart() {
    let system = |name: &str, base: &str, alphabet: &str, anticipation: Value| {
        json!({
            "name": name, "base": base, "alphabet": alphabet, "anticipation": anticipation
        })
    };
    let scratch = Scratch::with_list(&[
        system("every", "2", "0..1", json!("any")),
        system("two ahead", "3", "0..2", json!(2)),
        system("halves", "3/2", "-2..2", json!(0)),
    ]);
    scratch.run("sweep list.jsonl --store store --workers 1");
    let page = scratch.run("report --store store --out -");
    let seen = read_in_browser(&scratch, &page, SCOPE_READER);
    let for_all = "impossible for every anticipation";
    let up_to_two = "impossible with anticipation up to 2";
    let totals = format!("3 results on 3 bases: 1 {for_all}, 1 {up_to_two}, 1 solved.");
    assert_eq!(seen["totals"], totals);
    assert_eq!(
        seen["badges"],
        json!([for_all, up_to_two, "meets the bound"])
    );
    assert_eq!(seen["rising"], json!(["halves", "two ahead", "every"]));
    assert_eq!(seen["barriers"], json!(["every"]));
    let cards = seen["cards"].as_array().unwrap();
    let card = cards
        .iter()
        .filter_map(Value::as_str)
        .find(|it| it.contains(up_to_two));
    assert_says(card.unwrap(), "--anticipation any");

    let commands = seen["commands"].as_array().unwrap();
    for (command, stored) in commands.iter().zip(&scratch.query("store")) {
        assert_finds_again(&scratch, command.as_str().unwrap(), stored);
    }
}

#[test]
#[ignore = "needs chromium"]
fn the_page_takes_the_first_click_and_the_keyboard() {
    let scratch = Scratch::new();
    scratch.sweep();
    let page = scratch.run("report --store store --out -");
    let seen = read_in_browser(&scratch, &page, KEYBOARD_READER);
    assert_eq!(seen["stops"], 1);
    assert_eq!(seen["headings"][0], "x² + 4");
    assert_ne!(seen["headings"][1], "x² + 4");
    for key in ["keepsRow", "showsCard", "hasFocus"] {
        assert_eq!(seen[key], true, "{key}");
    }
}

fn assert_finds_again(scratch: &Scratch, command: &str, stored: &Value) {
    let script = command.replacen("paradd", &format!("'{PARADD}'"), 1) + " --json";
    let printed = scratch.program("sh", &["-c", &script]).out;
    let again: Value = printed.parse().unwrap();
    for key in [
        "ring",
        "base",
        "alphabet",
        "anticipation",
        "outcome",
        "memory",
        "states",
    ] {
        assert_eq!(again[key], stored[key], "{command}");
    }
}
