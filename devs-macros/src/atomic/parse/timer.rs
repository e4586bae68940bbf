//! Reads `#[timer]`.

use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, Result, Token};

use crate::atomic::ast::Timer;
use crate::syntax::names;
use crate::syntax::problems::near_name;
use crate::syntax::source::Docs;

/// The timer is kept even if a setting is wrong, so that its edges still find it.
pub fn timer(input: ParseStream, timers: &mut Vec<Timer>) -> Result<()> {
    let docs = Docs::of(&input.call(Attribute::parse_outer)?);
    let tokens = input.fork().parse()?;
    let name = names::parse(input, "expected the name of a timer")?;
    let item = input.parse::<Option<Token![:]>>()?.map(|_| input.parse()).transpose()?;
    let (after, max, room, during, phases) = Default::default();
    let mut timer = Timer { docs, tokens, name, item, after, max, room, during, phases };
    let result = settings(input, &mut timer);
    timers.push(timer);
    result
}

fn settings(input: ParseStream, timer: &mut Timer) -> Result<()> {
    const KNOWN: &str = "a timer takes `after`, `during`, `max` and `room`, each as `name = ..`; each \
                         timer has its own `#[timer]`";
    let form = |error: Error| Error::new(error.span(), KNOWN);
    while !input.is_empty() {
        input.parse::<Token![,]>().map_err(form)?;
        if input.is_empty() {
            break;
        }
        let key: Ident = input.parse().map_err(form)?;
        let refuse = |message: &str| Err(Error::new(key.span(), message));
        input.parse::<Token![=]>().map_err(|_| Error::new(key.span(), KNOWN))?;
        let is_repeat = match (names::plain(&key).as_str(), timer.item.is_some()) {
            ("after", false) => timer.after.replace(input.parse()?).is_some(),
            ("max", true) => timer.max.replace(input.parse()?).is_some(),
            ("room", true) => timer.room.replace(input.parse()?).is_some(),
            ("during", _) => {
                let phases = Punctuated::<Ident, Token![|]>::parse_separated_nonempty(input)?;
                !std::mem::replace(&mut timer.during, phases.into_iter().collect()).is_empty()
            }
            ("after", true) => {
                let name = &timer.name;
                return refuse(&format!(
                    "each item gets its own delay, so this timer has no `after`; write \
                     `self.{name}.start(item, delay)`"
                ));
            }
            ("max" | "room", false) => {
                return refuse(&format!(
                    "only a timer for each item has a `{key}`: `#[timer(name: Item, {key} = 8)]`"
                ));
            }
            (other, _) => {
                let near = near_name(other, &["after", "during", "max", "room"]);
                let hint = near.map_or(KNOWN.to_owned(), |near| format!("did you mean `{near}`?"));
                return refuse(&format!("a timer has no `{other}`; {hint}"));
            }
        };
        if is_repeat {
            return refuse(&format!("this timer already has its `{key}`"));
        } else if timer.max.is_some() && timer.room.is_some() {
            return refuse("`max` is the room too; give one of the two");
        }
    }
    Ok(())
}
