//! Words for a number that has no book, and for one that has.

use bookland_record::fold;

/// Bookland's own list of a block writes the last five.
const FREE: &str = "free|spare|unused|unassigned|unallocated|available|vacant|open|blank|empty|\
    frei|unbenutzt|libre|disponible|livre|libero|vrij|vapaa|ledig|laust|vaba|wolny|свободен|\
    listed|gap|held|closed|unconfirmed";
const TAKEN: &str = "used|use|assigned|allocated|taken|issued|vergeben|benutzt|verwendet|attribue|\
    utilise|asignar|asignado|usado|assegnato|usato|atribuido|toegekend|gebruikt";
/// "To be assigned" is as good as "not assigned".
const NOT: &str = "not|be|nicht|non|pas|no|sin|nao|niet";
const FILLER: &str = "yet|still|to|in|isbn|ismn|number|noch|encore|aun|ancora|nog";
const PHRASES: &str = "no title|assign title|in doubt|available for use|for future use";

const IN_USE: &str = "yes|y|x|true|used|in use|assigned|allocated|taken|reserved|void|cancelled|\
    canceled|published|printed|in print|out of print|active|issued|sold|vergeben|ja|oui|si";
const NO: &str = "no|n|false|0|nein|non";

pub(super) fn is_one_of(words: &str, word: &str) -> bool {
    words.split('|').any(|known| known == word)
}

/// Whether a cell only says that its row's number is not in use.
pub(crate) fn says_spare(text: &str) -> bool {
    if text.len() > 32 || !text.contains(char::is_alphabetic) {
        return false;
    }
    let folded = fold(text);
    match folded.split(' ').filter(|word| !is_one_of(FILLER, word)).collect::<Vec<_>>()[..] {
        _ if is_one_of(PHRASES, &folded) => true,
        [word] => is_one_of(FREE, word),
        [not, word] => is_one_of(NOT, not) && is_one_of(TAKEN, word),
        _ => false,
    }
}

/// Whether it says that the number has a book, however many rows say so. A capital X may be a check.
pub(super) fn says_in_use(text: &str) -> bool {
    text != "X" && is_one_of(IN_USE, &fold(text))
}

pub(super) fn says_no(text: &str) -> bool {
    is_one_of(NO, &fold(text))
}

/// Whether a cell that holds numbers has any word beside them, other than their labels.
pub(super) fn has_words(text: &str) -> bool {
    const LABELS: &str = "isbn|ismn|issn|ean|urn|x|m|e|to";
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let words: Vec<_> = words.map(fold).filter(|word| !is_one_of(LABELS, word)).take(5).collect();
    !words.is_empty() && !says_spare(&words.join(" "))
}
