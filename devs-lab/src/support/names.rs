//! Names and texts in messages.

/// The most names that a message lists.
const LISTED: usize = 12;
/// No typing slip is longer than this, and comparing takes quadratic time.
const LONGEST: usize = 80;

/// The known name that `name` is most likely a slip for, if any is close.
pub(crate) fn near_name<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    nearest(name, &mut known.into_iter())
}

fn nearest<'a>(name: &str, known: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |name: &str| name.trim().to_lowercase().replace(['-', ' '], "_");
    let name = Some(fold(name)).filter(|name| name.len() <= LONGEST)?;
    let scored = known.filter_map(|candidate| {
        let folded = fold(candidate);
        let distance = strsim::osa_distance(&name, &folded);
        let lengths = [name.chars().count(), folded.chars().count()];
        let is_part =
            lengths[0].min(lengths[1]) >= 3 && (folded.contains(&name) || name.contains(&folded));
        (distance <= lengths[0].max(lengths[1]) / 3 || is_part).then_some((distance, candidate))
    });
    scored.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// Says that there is no `what` (such as "parameter") called `name`, and what there is instead.
pub(crate) fn unknown_name<'a>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    unknown_among(what, name, &mut known.into_iter())
}

fn unknown_among(what: &str, name: &str, known: &mut dyn Iterator<Item = &str>) -> String {
    let known: Vec<&str> = known.collect();
    let advice = match near_name(name, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.is_empty() => format!("there are no {what}s"),
        None if known.len() == 1 => format!("the only one is `{}`", known[0]),
        None => {
            let more = if known.len() > LISTED { " and more" } else { "" };
            format!("the {what}s are `{}`{more}", known[..known.len().min(LISTED)].join("`, `"))
        }
    };
    format!("unknown {what} `{}`; {advice}", excerpt(name))
}

/// What a panic said.
pub(crate) fn panic_message(panic: &(dyn std::any::Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

/// A user's text, short enough for a message and with invisible characters spelt out.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == LONGEST {
            return shown + "...";
        } else if character.is_control() || character.is_whitespace() {
            shown.extend(character.escape_debug());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The summary of a doc comment, on one line.
pub(crate) fn first_paragraph(doc: &str) -> String {
    let lines = doc.trim().lines().map(str::trim);
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Spells out control characters, so that a row is one line and a terminal takes no orders.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            line.extend(character.escape_debug())
        } else {
            line.push(character)
        }
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_find_their_name_and_other_words_do_not() {
        let known = ["period", "processing", "arrival_rate"];
        for (typed, near) in [
            ("peroid", Some("period")),
            ("Arrival Rate", Some("arrival_rate")),
            ("proc", Some("processing")),
            ("colour", None),
            ("到着の間隔と割合です", None),
        ] {
            assert_eq!(near_name(typed, known), near, "{typed}");
        }
    }
}
