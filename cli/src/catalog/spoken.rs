//! How people say a name. Catalogs have no pronunciation field, only other spellings.

const FEATURING: [&str; 5] = ["feat.", "feat", "ft.", "ft", "featuring"];
const ONES: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen \
                    fourteen fifteen sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";

/// Other spellings of a name, none of them twice.
pub(super) fn alternates(name: &str) -> Vec<String> {
    let mut found: Vec<String> = vec![name.trim().to_owned()];
    for form in [name.to_owned(), without_extras(name)] {
        let plain = deunicode::deunicode(&form);
        for spelling in [plain.trim().to_owned(), said(&plain)] {
            if !spelling.is_empty()
                && !found
                    .iter()
                    .any(|known| known.eq_ignore_ascii_case(&spelling))
            {
                found.push(spelling);
            }
        }
    }
    found.split_off(1)
}

/// Without guests and without what follows in brackets, which nobody says.
fn without_extras(name: &str) -> String {
    let is_extra =
        |word: &&str| word.starts_with(['(', '[']) || FEATURING.contains(&&*word.to_lowercase());
    let mut words = name.split_whitespace();
    let first = words.next();
    Vec::from_iter(
        first
            .into_iter()
            .chain(words.take_while(|word| !is_extra(word))),
    )
    .join(" ")
}

fn said(name: &str) -> String {
    let spaced = name
        .replace('&', " and ")
        .replace('+', " plus ")
        .replace(['(', ')', '[', ']'], " ");
    let word = |(place, word): (usize, &str)| match place > 0
        && FEATURING.contains(&&*word.to_lowercase())
    {
        true => "featuring".to_owned(),
        false => with_numbers_said(word),
    };
    let words = Vec::from_iter(spaced.split_whitespace().enumerate().map(word)).join(" ");
    Vec::from_iter(words.split_whitespace()).join(" ")
}

fn with_numbers_said(word: &str) -> String {
    // "2nd" and "80s" are not a number and a word, and Alexa reads them well enough as they are.
    let ending = word.trim_start_matches(|each: char| each.is_ascii_digit());
    if ending.len() < word.len() && ["st", "nd", "rd", "th", "s", "'s"].contains(&ending) {
        return word.to_owned();
    }
    let letters =
        Vec::from_iter(word.chars().filter(|&each| {
            each != ',' || !word.starts_with(|first: char| first.is_ascii_digit())
        }));
    let runs = letters
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(String::from_iter);
    let say = |run: String| match run.parse() {
        _ if run.starts_with('0') => Vec::from_iter(
            run.chars()
                .filter_map(|digit| digit.to_digit(10))
                .map(number),
        )
        .join(" "),
        Ok(value @ ..1_000_000) => number(value),
        _ if word.contains(|each: char| each.is_ascii_digit()) => {
            run.trim_matches(['-', '#']).to_owned()
        }
        _ => run,
    };
    Vec::from_iter(runs.map(say)).join(" ")
}

fn number(value: u32) -> String {
    let nth = |words: &'static str, place: u32| {
        words
            .split_whitespace()
            .nth(place as usize)
            .unwrap_or_default()
    };
    let with_rest = |head: String, rest: u32| {
        if rest == 0 {
            head
        } else {
            format!("{head} {}", number(rest))
        }
    };
    match value {
        0..20 => nth(ONES, value).to_owned(),
        20..100 => with_rest(nth(TENS, value / 10 - 2).to_owned(), value % 10),
        100..1000 => with_rest(format!("{} hundred", number(value / 100)), value % 100),
        // In a name, such a number is nearly always a year.
        1100..2100 if value % 100 >= 10 => with_rest(number(value / 100), value % 100),
        _ => with_rest(format!("{} thousand", number(value / 1000)), value % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::alternates;

    #[test]
    fn names_are_spelt_as_they_are_said() {
        for (name, expected) in [
            ("Night Drive", &[][..]),
            ("Salt & Lanterns", &["Salt and Lanterns"]),
            ("Café at Exit 9", &["Cafe at Exit 9", "Cafe at Exit nine"]),
            ("1999", &["nineteen ninety nine"]),
            ("10,000 Steps", &["ten thousand Steps"]),
            ("Relay-182", &["Relay one hundred eighty two"]),
            ("Room 007", &["Room zero zero seven"]),
            ("2nd Wind of the 80s", &[]),
            (
                "Tide (feat. Zoë)",
                &["Tide (feat. Zoe)", "Tide featuring Zoe", "Tide"],
            ),
            (
                "Tide ft. Moth [Live]",
                &["Tide featuring Moth Live", "Tide"],
            ),
            ("Feat of Clay", &[]),
        ] {
            assert_eq!(alternates(name), expected, "{name}");
        }
    }
}
