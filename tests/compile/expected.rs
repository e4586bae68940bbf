//! Compares the `//~` comments of a case with the compiler's errors.

/// Signs of generated names, of a panic, and of advice to edit the attribute itself.
const NEVER_SHOWN: [&str; 4] = ["__", "panicked", "{closure", "#[atomic]<"];

/// What is wrong with `output`, the errors for `source`.
pub fn compare(source: &str, output: &str) -> Vec<String> {
    let mut errors = errors(output);
    let mut faults = Vec::new();
    for (_, text) in &errors {
        // Underlines are drawn with underscores too.
        let mut words = text.split_whitespace().filter(|word| word.contains(char::is_alphabetic));
        if let Some(word) = words.find(|word| NEVER_SHOWN.iter().any(|sign| word.contains(sign))) {
            faults.push(format!("an error shows `{word}`:\n{text}"));
        }
    }
    for (line, phrases) in expectations(source) {
        let is_it = |(at, text): &(Option<usize>, String)| {
            *at == Some(line) && phrases.iter().all(|phrase| text.contains(phrase))
        };
        match errors.iter().position(is_it) {
            Some(position) => drop(errors.remove(position)),
            None => faults.push(format!("no error on line {line} says {phrases:?}")),
        }
    }
    faults.extend(errors.into_iter().map(|(_, text)| format!("not expected:\n{text}")));
    faults
}

/// The mistakes in `source` for which `output` has no error on their line with any of their phrases.
pub fn missing(source: &str, output: &str) -> Vec<String> {
    let errors = errors(output);
    let is_reported = |(line, phrases): &(usize, Vec<&str>)| {
        let mut texts = errors.iter().filter(|(at, _)| *at == Some(*line)).map(|(_, text)| text);
        texts.any(|text| phrases.iter().any(|phrase| text.contains(phrase)))
    };
    let unreported = expectations(source).into_iter().filter(|it| !is_reported(it));
    unreported.map(|(line, phrases)| format!("no error on line {line} says {phrases:?}")).collect()
}

/// The line and phrases of each `//~`.
fn expectations(source: &str) -> Vec<(usize, Vec<&str>)> {
    let (mut found, mut code) = (Vec::new(), 0);
    for (line, number) in source.lines().zip(1..) {
        match line.trim().strip_prefix("//~ ") {
            Some(phrases) => found.push((code, phrases.split(" ~ ").collect())),
            None => code = number,
        }
    }
    found
}

/// The line and text of each error. A quoted `//~` is left out, or its phrases would match it.
fn errors(output: &str) -> Vec<(Option<usize>, String)> {
    let mut diagnostics: Vec<String> = Vec::new();
    for line in output.lines().filter(|line| !line.contains("//~")) {
        if line.starts_with("error") || line.starts_with("warning") {
            diagnostics.push(String::new());
        }
        if let Some(text) = diagnostics.last_mut() {
            text.extend([line, "\n"]);
        }
    }
    let line_of = |text: &str| {
        let place = text.lines().find(|line| line.trim_start().starts_with("-->"))?;
        place.rsplit(':').nth(1)?.parse().ok()
    };
    let errors = diagnostics.into_iter().filter(|text| text.starts_with("error"));
    errors.map(|text| (line_of(&text), text)).collect()
}

#[test]
fn a_missing_misplaced_or_extra_error_is_a_fault() {
    let source = "fine\nwrong\n//~ no port\n";
    let error = |line| format!("error: it has no port `x`\n --> case.rs:{line}:1\n\n");
    assert!(compare(source, &error(2)).is_empty());
    assert_eq!(compare(source, "").len(), 1);
    assert_eq!(compare(source, &error(1)).len(), 2);
    assert_eq!(compare(source, &error(2).repeat(2)).len(), 1);
    assert_eq!(compare(source, &error(2).replace("`x`", "`__x`")).len(), 1);
    assert_eq!(
        (missing(source, &error(2).repeat(2)).len(), missing(source, &error(1)).len()),
        (0, 1)
    );
}
