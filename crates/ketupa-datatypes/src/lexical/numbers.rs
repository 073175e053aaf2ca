//! Numbers.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::line::{Line, float_rank};

pub(super) fn are_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether there is a minus sign, and what follows any sign.
fn unsigned(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn natural(text: &str) -> Option<UBig> {
    are_digits(text).then(|| text.parse().ok())?
}

pub(super) fn integer(text: &str) -> Option<IBig> {
    let (is_negative, digits) = unsigned(text);
    let magnitude = IBig::from(natural(digits)?);
    Some(if is_negative { -magnitude } else { magnitude })
}

pub(super) fn decimal(text: &str) -> Option<RBig> {
    let (is_negative, digits) = unsigned(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let scale = UBig::from(10u8).pow(fraction.len());
    let magnitude = RBig::from_parts(natural(&[whole, fraction].concat())?.into(), scale);
    Some(if is_negative { -magnitude } else { magnitude })
}

pub(super) fn rational(text: &str) -> Option<RBig> {
    let (numerator, denominator) = text.split_once('/')?;
    let denominator = natural(denominator).filter(|it| !it.is_zero())?;
    Some(RBig::from_parts(integer(numerator)?, denominator))
}

/// The rank of the nearest float on a line.
pub(super) fn float(line: Line, text: &str) -> Option<i128> {
    if text == "NaN" {
        return Some(line.nan());
    }
    let (is_negative, magnitude) = unsigned(text);
    // Rust's grammar is XML Schema's, but for its words for infinity and NaN.
    if magnitude != "INF"
        && !magnitude.starts_with(|first: char| first.is_ascii_digit() || first == '.')
    {
        return None;
    }
    let bits = match line {
        Line::Float => magnitude.parse::<f32>().ok()?.to_bits().into(),
        _ => magnitude.parse::<f64>().ok()?.to_bits(),
    };
    Some(float_rank(is_negative, bits))
}
