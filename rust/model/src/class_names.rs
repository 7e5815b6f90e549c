//! The model names classes as Java source does, with type arguments where they are known.

/// Stands for a type argument that we do not know.
pub const UNKNOWN_ARGUMENT: &str = "?";
/// In `java.lang.Runnable#label`: a class of our own below `Runnable`, which tells one closure or node from others.
pub const LABEL_MARK: char = '#';
/// Stands for the class of a cast that the code does not name, and completes "cast to …".
pub const COMPUTED_CLASS: &str = "a class that is computed";

pub fn erased(class: &str) -> &str {
    class.bytes().position(|byte| byte == b'<').map_or(class, |end| &class[..end])
}

pub fn type_arguments(class: &str) -> Vec<&str> {
    let Some(list) = class.split_once('<').and_then(|parts| parts.1.strip_suffix('>')) else { return Vec::new() };
    let mut depth = 0;
    let separates = |character| {
        depth += i32::from(character == '<') - i32::from(character == '>');
        character == ',' && depth == 0
    };
    list.split(separates).collect()
}

/// Without package, outer classes and type arguments.
pub fn simple_name(class: &str) -> &str {
    let class = erased(class).split(LABEL_MARK).next().unwrap_or(class);
    let unqualified = class.rsplit('.').next().unwrap_or(class);
    let inner = unqualified.rsplit_once('$').map(|parts| parts.1);
    inner.filter(|inner| inner.starts_with(char::is_alphabetic)).unwrap_or(unqualified)
}

/// As [`simple_name`], but with type arguments.
pub fn short_name(class: &str) -> String {
    let arguments: Vec<_> = type_arguments(class).into_iter().map(short_name).collect();
    if arguments.is_empty() {
        simple_name(class).into()
    } else {
        format!("{}<{}>", simple_name(class), arguments.join(", "))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn short_names_keep_nested_arguments_and_drop_labels() {
        assert_eq!(super::short_name("a.Map#b.C1<a.Outer$Key,a.Pair<?,int[]>>"), "Map<Key, Pair<?, int[]>>");
    }
}
