//! What a report holds. The tests in `tests/browser` cover what it does.

mod events;
mod limits;
mod models;

use serde_json::Value;

/// The texts that stand between `start` and `end`.
fn between<'a>(page: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    page.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

/// What the page's script is given.
fn data(page: &str) -> Value {
    serde_json::from_str(between(page, "id=\"run\">", "</script>")[0]).unwrap()
}

fn notices(page: &str) -> String {
    between(page.split("<noscript>").next().unwrap(), "<p class=\"notice\">", "</p>").join("\n")
}

/// How often the page says that each edge was taken.
fn edge_counts(page: &str) -> Vec<&str> {
    let tables = between(page, "<table class=\"edges\">", "</table>").into_iter();
    tables.flat_map(|table| between(table, "<td>", "</td>").into_iter().step_by(2)).collect()
}

/// Each event as `time path kind`, and then its messages.
fn story(page: &str) -> Vec<String> {
    const KINDS: [&str; 9] = [
        "internal",
        "external",
        "confluent",
        "ignored",
        "input",
        "output",
        "unfinished",
        "timer",
        "reply",
    ];
    let data = data(page);
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let mut time = String::new();
    let line = |event: &Value| {
        time = event.get(7).map_or(time.clone(), text);
        let lane = &data["lanes"][number(&event[0])];
        let mut line = format!("{time} {} {}", text(&lane["path"]), KINDS[number(&event[1])]);
        for (column, ports, mark) in [(4, "inputs", '?'), (5, "outputs", '!')] {
            let ports = &data["types"][number(&lane["type"])][ports];
            for message in event[column].as_array().unwrap().chunks(2) {
                line += &match message {
                    [port, value] => {
                        format!(" {}{mark}{}", text(&ports[number(port)]), text(value))
                    }
                    rest => format!(" +{}", rest[0]),
                };
            }
        }
        line
    };
    data["events"].as_array().unwrap().iter().map(line).collect()
}
