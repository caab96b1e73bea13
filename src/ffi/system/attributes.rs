//! Lists of attributes, as C programs give them.

use super::process;
use crate::gl::leniency::Leniency;

/// The pairs of names and values in a list that ends with the name `end`. A null list is empty.
pub unsafe fn attribute_pairs<T: Copy + PartialEq + Default>(list: *const T, end: T) -> Vec<(T, T)> {
    known_pairs(list, end, |_| true).unwrap_or_default()
}

/// Like [`attribute_pairs`], without the names that are not known. A pedantic library fails at the first of those, since
/// what follows may be no list at all. For that reason a zero ends any list.
pub unsafe fn known_pairs<T: Copy + PartialEq + Default>(
    mut list: *const T,
    end: T,
    is_known: impl Fn(T) -> bool,
) -> Option<Vec<(T, T)>> {
    let mut pairs = Vec::new();
    while let Some(&name) = list.as_ref().filter(|&&name| name != end) {
        if !is_known(name) && !process::allows(Leniency::UnknownAttribute) {
            return None;
        } else if name == T::default() {
            break;
        }
        pairs.extend(is_known(name).then(|| (name, *list.add(1))));
        list = list.add(2);
    }
    Some(pairs)
}

/// The value that a list gives `name` last.
pub fn value_of<T: Copy + PartialEq>(pairs: &[(T, T)], name: T) -> Option<T> {
    pairs.iter().rfind(|(known, _)| *known == name).map(|&(_, value)| value)
}
