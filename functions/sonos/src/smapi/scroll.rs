/// Servers sort a name that starts with one of these either by it or by the next word.
const ARTICLES: [&str; 11] = [
    "THE ", "A ", "AN ", "EL ", "LA ", "LE ", "LOS ", "LAS ", "LES ", "DIE ", "DER ",
];

/// Where each letter begins in a sorted list, as `A,0,B,14,…`. A letter that no name starts with
/// leads to the next that one does.
pub(super) fn indices<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let initials = Vec::from_iter(names.map(initials));
    let begins = |letter: char| {
        let surely = initials
            .iter()
            .position(|&(first, other)| first == Some(letter) && other.is_none());
        let may_be = |&(first, other): &(Option<char>, Option<char>)| {
            other.is_some() && [first, other].contains(&Some(letter))
        };
        match surely {
            Some(place) => Some(
                place
                    - initials
                        .iter()
                        .take(place)
                        .rev()
                        .take_while(|each| may_be(each))
                        .count(),
            ),
            None => initials
                .iter()
                .position(|&(_, other)| other == Some(letter)),
        }
    };
    let mut next = initials.len().saturating_sub(1);
    let mut pairs = Vec::from_iter(('A'..='Z').rev().map(|letter| {
        next = begins(letter).unwrap_or(next).min(next);
        format!("{letter},{next}")
    }));
    pairs.reverse();
    pairs.join(",")
}

/// A name's first letter, and the first after its article if it has one.
fn initials(name: &str) -> (Option<char>, Option<char>) {
    let name = deunicode::deunicode(name).to_uppercase();
    (
        name.chars().next(),
        ARTICLES
            .iter()
            .find_map(|article| name.strip_prefix(article)?.chars().next()),
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_letter_leads_to_where_it_would_be() {
        let indices = |names: &[&str]| super::indices(names.iter().copied());
        let by_next_word = indices(&[
            "10cc", "Abba", "Ålesund", "The Band", "Blur", "The Cure", "Toto",
        ]);
        assert!(
            by_next_word.starts_with("A,1,B,3,C,5,D,6,") && by_next_word.ends_with(",Z,6"),
            "{by_next_word}"
        );
        let by_article = indices(&["Abba", "Blur", "The Band", "Toto", "Zoë"]);
        assert!(
            by_article.starts_with("A,0,B,1,C,2,") && by_article.contains(",T,2,U,4,"),
            "{by_article}"
        );
    }
}
