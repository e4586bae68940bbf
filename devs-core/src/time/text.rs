//! [`Time`] to and from text, exactly.

use core::fmt;
use core::str::FromStr;

use super::Time;
use super::exact::NANOS_PER_SECOND;

const SECOND: i128 = NANOS_PER_SECOND as i128;

const UNITS: [(&[&str], i128); 7] = [
    (&["ns"], 1),
    (&["us", "µs", "μs"], 1_000),
    (&["ms"], 1_000_000),
    (&["", "s", "sec", "secs", "second", "seconds"], SECOND),
    (&["min", "mins", "minute", "minutes"], 60 * SECOND),
    (&["h", "hr", "hrs", "hour", "hours"], 3_600 * SECOND),
    (&["d", "day", "days"], 86_400 * SECOND),
];

/// Why a text is no time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseTimeError {
    /// It is not a number with a unit, nor a clock reading.
    #[error("expected a time such as `90`, `90s`, `1.5 min` or `00:01:30`")]
    Malformed,
    /// The unit is not known.
    #[error("unknown unit of time; the units are ns, us, ms, s, min, h and d")]
    UnknownUnit,
    /// It could be hours and minutes, or minutes and seconds.
    #[error("this could be hours:minutes or minutes:seconds; write all three, as in `00:01:30`")]
    Ambiguous,
    /// It is not a whole number of nanoseconds.
    #[error("time is counted in whole nanoseconds, and this is finer")]
    TooFine,
    /// It is beyond [`Time::MAX`].
    #[error("the longest time is about 292 years")]
    OutOfRange,
}

/// Reads `90` (seconds), `90s`, `1.5 min`, `2e-3`, `00:01:30` or `inf`.
impl FromStr for Time {
    type Err = ParseTimeError;

    fn from_str(text: &str) -> Result<Self, ParseTimeError> {
        let text = text.trim();
        if is_one_of(text, &["inf", "infinity", "forever"]) {
            return Ok(Self::INFINITY);
        }
        let (sign, text) = match text.strip_prefix('-') {
            Some(rest) => (-1, rest),
            None => (1, text.strip_prefix('+').unwrap_or(text)),
        };
        let nanos = if text.contains(':') { clock_reading(text) } else { with_unit(text) }?;
        i64::try_from(sign * nanos)
            .map(Self::from_nanos)
            .ok()
            .filter(|time| time.is_finite())
            .ok_or(ParseTimeError::OutOfRange)
    }
}

fn is_one_of(text: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(text))
}

fn with_unit(text: &str) -> Result<i128, ParseTimeError> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = &text[number.len()..];
    match UNITS.iter().find(|(names, _)| is_one_of(unit, names)) {
        Some((_, scale)) => decimal(number.trim_end(), *scale),
        None if number.is_empty() => Err(ParseTimeError::Malformed),
        None => Err(ParseTimeError::UnknownUnit),
    }
}

fn clock_reading(text: &str) -> Result<i128, ParseTimeError> {
    let mut parts = text.splitn(3, ':');
    let (Some(hours), Some(minutes), Some(seconds)) = (parts.next(), parts.next(), parts.next())
    else {
        return Err(ParseTimeError::Ambiguous);
    };
    let whole = |part: &str| part.parse::<u32>().map_err(|_| ParseTimeError::Malformed);
    let (hours, minutes, seconds) = (whole(hours)?, whole(minutes)?, decimal(seconds, SECOND)?);
    if minutes >= 60 || seconds >= 60 * SECOND {
        return Err(ParseTimeError::Malformed);
    }
    Ok((i128::from(hours) * 60 + i128::from(minutes)) * 60 * SECOND + seconds)
}

/// `number` times `scale`, without passing through a float.
fn decimal(number: &str, scale: i128) -> Result<i128, ParseTimeError> {
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let exponent = exponent.parse::<i32>().map_err(|_| ParseTimeError::Malformed)?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return Err(ParseTimeError::Malformed);
    }
    let fraction = fraction.trim_end_matches('0');
    let shift = i64::from(exponent) - fraction.len() as i64;
    let too_long = if shift < 0 { ParseTimeError::TooFine } else { ParseTimeError::OutOfRange };
    let mut scaled: i128 = 0;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = i128::from(digit.to_digit(10).ok_or(ParseTimeError::Malformed)?);
        let next = scaled.checked_mul(10).and_then(|tens| tens.checked_add(digit * scale));
        scaled = next.ok_or(too_long)?;
    }
    if scaled == 0 {
        return Ok(0);
    }
    let power = u32::try_from(shift.abs()).ok().and_then(|shift| 10_i128.checked_pow(shift));
    match power {
        Some(power) if shift >= 0 => scaled.checked_mul(power).ok_or(too_long),
        Some(power) if scaled % power == 0 => Ok(scaled / power),
        _ => Err(too_long),
    }
}

/// Room for a time's text. Aligned and whole, it is checked for UTF-8 a word at a time.
#[derive(Default)]
#[repr(align(8))]
struct Spelling([u8; 32]);

impl Spelling {
    /// Writes the digits without `fmt`, since a trace is full of times.
    fn of(&mut self, time: Time, has_unit: bool) -> &str {
        const POINT: usize = 12;
        let nanos = match time {
            Time::INFINITY => return "inf",
            Time::OVERFLOW => return "overflow",
            Time::NAN => return "NaN",
            Time(nanos) => nanos,
        };
        let mut whole = (nanos / NANOS_PER_SECOND).unsigned_abs();
        let fraction = (nanos % NANOS_PER_SECOND).unsigned_abs();
        let (text, mut start, mut end) = (&mut self.0, POINT, POINT);
        while start == POINT || whole > 0 {
            start -= 1;
            text[start] = b'0' + (whole % 10) as u8;
            whole /= 10;
        }
        if nanos < 0 {
            start -= 1;
            text[start] = b'-';
        }
        if fraction > 0 {
            text[POINT] = b'.';
            // With 57 binary places, each multiplication by ten brings up the next digit exactly.
            let mut rest = fraction * (1_u64 << 57).div_ceil(100_000_000);
            for digit in &mut text[POINT + 1..POINT + 10] {
                *digit = b'0' + (rest >> 57) as u8;
                rest = rest % (1 << 57) * 10;
            }
            end += 10;
            while text[end - 1] == b'0' {
                end -= 1;
            }
        }
        text[end] = b's';
        str::from_utf8(text).map_or("", |text| &text[start..end + usize::from(has_unit)])
    }
}

/// Writes exact seconds: `1.5s`. The alternate form, `{:#}`, leaves the unit out.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut spelling = Spelling::default();
        let text = spelling.of(*self, !f.alternate());
        // `pad` would read a precision as a width to cut the digits to.
        if f.precision().is_some() { f.write_str(text) } else { f.pad(text) }
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Spelling::default().of(*self, true))
    }
}
