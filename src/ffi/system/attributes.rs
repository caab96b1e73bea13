//! Lists of attributes, as C programs give them.

/// The pairs of names and values in a list that ends with the name `end`. A null list is empty.
pub unsafe fn attribute_pairs<T: Copy + PartialEq>(list: *const T, end: T) -> Vec<(T, T)> {
    known_pairs(list, end, |_| true).unwrap_or_default()
}

/// Like [`attribute_pairs`], but fails at the first name that is not known. What follows that may be no list at all.
pub unsafe fn known_pairs<T: Copy + PartialEq>(
    mut list: *const T,
    end: T,
    is_known: impl Fn(T) -> bool,
) -> Option<Vec<(T, T)>> {
    let mut pairs = Vec::new();
    while !list.is_null() && *list != end {
        pairs.push((Some(*list).filter(|&name| is_known(name))?, *list.add(1)));
        list = list.add(2);
    }
    Some(pairs)
}

/// The value that a list gives `name` last.
pub fn value_of<T: Copy + PartialEq>(pairs: &[(T, T)], name: T) -> Option<T> {
    pairs.iter().rfind(|(known, _)| *known == name).map(|&(_, value)| value)
}
