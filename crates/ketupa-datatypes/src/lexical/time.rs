//! Instants, in the proleptic Gregorian calendar with a year 0.

use dashu_int::IBig;
use dashu_int::ops::DivRemEuclid;
use dashu_ratio::RBig;

use super::numbers::{are_digits, decimal, integer};
use crate::line::{Line, MAX_OFFSET};
use crate::value::Kind;

fn two_digits(text: &str, most: i32) -> Option<i32> {
    text.parse().ok().filter(|&number| text.len() == 2 && are_digits(text) && number <= most)
}

pub(super) fn date_time(text: &str) -> Option<Kind> {
    let (date, time) = text.split_once('T')?;
    let (clock, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let local = RBig::from(day_number(date)? * IBig::from(86_400)) + seconds(clock)?;
    if zone.is_empty() {
        return Some(Kind::Point(Line::Local, local, 0));
    }
    let offset = offset(zone)?;
    Some(Kind::Point(Line::Zoned, local - RBig::from(i32::from(offset) * 60), offset))
}

/// Days since the start of year 0. The calendar repeats every 400 years.
fn day_number(date: &str) -> Option<IBig> {
    let mut fields = date.rsplitn(3, '-');
    let (day, month) = (two_digits(fields.next()?, 31)?, two_digits(fields.next()?, 12)?);
    let year = fields.next()?;
    let digits = year.strip_prefix('-').unwrap_or(year);
    if !are_digits(digits) || digits.len() < 4 || digits.len() > 4 && digits.starts_with('0') {
        return None;
    }
    let (cycles, year) = integer(year)?.div_rem_euclid(IBig::from(400));
    let year = i32::try_from(year).ok()?;
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year == 0);
    let months = [31, 28 + i32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let earlier = usize::try_from(month - 1).ok()?;
    let leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
    let days = year * 365 + leap_days + months[..earlier].iter().sum::<i32>() + day - 1;
    (1..=months[earlier]).contains(&day).then(|| cycles * IBig::from(146_097) + IBig::from(days))
}

fn seconds(clock: &str) -> Option<RBig> {
    let mut fields = clock.splitn(3, ':');
    let minutes = two_digits(fields.next()?, 24)? * 60 + two_digits(fields.next()?, 59)?;
    let seconds = fields.next()?;
    let (whole, fraction) = seconds.split_once('.').unwrap_or((seconds, "0"));
    two_digits(whole, 59).filter(|_| are_digits(fraction))?;
    Some(RBig::from(minutes * 60) + decimal(seconds)?).filter(|time| *time <= RBig::from(86_400))
}

fn offset(zone: &str) -> Option<i16> {
    if zone == "Z" {
        return Some(0);
    }
    let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let minutes = (two_digits(hours, 14)? * 60 + two_digits(minutes, 59)?) as i16;
    (minutes <= MAX_OFFSET).then_some(if zone.starts_with('-') { -minutes } else { minutes })
}
