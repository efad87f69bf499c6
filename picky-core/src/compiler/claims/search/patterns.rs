//! Text that a regular expression is likely to match.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::dice::Dice;

const LONGEST: usize = 1_000;

pub fn matching(pattern: &str, dice: &mut Dice) -> String {
    let (mut bytes, mut visits) = (Vec::new(), 4 * LONGEST);
    regex_syntax::parse(pattern).iter().for_each(|hir| write(hir, dice, &mut bytes, &mut visits));
    String::from_utf8_lossy(&bytes).into_owned()
}

fn write(hir: &Hir, dice: &mut Dice, out: &mut Vec<u8>, visits: &mut usize) {
    *visits = visits.saturating_sub(1);
    match hir.kind() {
        _ if *visits == 0 || out.len() > LONGEST => {}
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => out.extend(&literal.0),
        HirKind::Class(Class::Bytes(class)) => {
            out.extend(dice.pick(class.ranges()).map(|range| range.start()))
        }
        HirKind::Class(Class::Unicode(class)) => {
            let plain: Vec<char> = ('!'..='~')
                .filter(|it| class.iter().take(8).any(|range| (range.start()..=range.end()).contains(it)))
                .collect();
            let letter = dice.pick(&plain).or_else(|| Some(class.ranges().first()?.start()));
            letter.into_iter().for_each(|letter| out.extend(letter.encode_utf8(&mut [0; 4]).bytes()));
        }
        HirKind::Repetition(repetition) => {
            let some = repetition.min.saturating_add(dice.below(3) as u32);
            let count =
                repetition.max.map_or(some, |most| if dice.one_in(4) { most } else { some.min(most) });
            (0..count.min(LONGEST as u32)).for_each(|_| write(&repetition.sub, dice, out, visits));
        }
        HirKind::Capture(capture) => write(&capture.sub, dice, out, visits),
        HirKind::Concat(parts) => parts.iter().for_each(|part| write(part, dice, out, visits)),
        HirKind::Alternation(parts) => write(&parts[dice.below(parts.len())], dice, out, visits),
    }
}
