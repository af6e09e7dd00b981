//! Who made a publication, and how it stands to others.

use super::lists;

code_list! {
    /// What a contributor did (ONIX list 17).
    Role, "a contributor's role", lists::ROLES,
    AUTHOR = "A01", "author", "Author", "by|aut|writer|written by|authors";
    EDITOR = "B01", "editor", "Editor", "ed|eds|edt|editors|edited by|hrsg|hg|toim|red|ritstj|dir|dirs|coord|coords|org|orgs|\
        a cura di|music editor";
    TRANSLATOR = "B06", "translator", "Translator", "tr|trans|transl|trl|translators|translated by|translation|trad";
    ILLUSTRATOR = "A12", "illustrator", "Illustrator", "ill|illus|illustrators|illustrated by|illustrations";
    PHOTOGRAPHER = "A13", "photographer", "Photographer", "photographs|photos|pht";
    READER = "E07", "reader", "Reader", "read by";
    NARRATOR = "E03", "narrator", "Narrator", "narrated by|nrt";
    COMPOSER = "A06", "composer", "Composer", "cmp|music";
    LYRICIST = "A05", "lyricist", "Lyricist", "lyrics|lyr";
    ARRANGER = "B25", "arranger", "Arranger", "arr|arranged by";
    COMPILER = "C01", "compiler", "Compiler", "comp|compiled by";
    CO_AUTHOR = "A02", "with", "With", "ghostwriter";
    LIBRETTIST = "A04", "librettist", "Librettist";
    ARTIST = "A07", "artist", "Artist";
    CREATOR = "A09", "creator", "Creator", "created by";
    DESIGNER = "A11", "designer", "Designer";
    PREFACE = "A15", "preface", "Preface";
    AFTERWORD = "A19", "afterword", "Afterword";
    NOTES = "A20", "notes", "Notes", "annotations|annotated by";
    COMMENTARY = "A21", "commentary", "Commentary";
    FOREWORD = "A23", "foreword", "Foreword";
    INTRODUCTION = "A24", "introduction", "Introduction", "intro";
    CONTRIBUTOR = "A32", "contributor", "Contributor", "ctb|contributions";
    COVER = "A36", "cover", "Cover design", "cover artist|cover designer";
    ORIGINAL_AUTHOR = "A38", "original-author", "Original author";
    CARTOGRAPHER = "A39", "cartographer", "Cartographer", "maps";
    REVISER = "B02", "reviser", "Reviser", "revised by";
    ADAPTER = "B05", "adapter", "Adapter", "adapted by";
    SERIES_EDITOR = "B09", "series-editor", "Series editor";
    CHIEF_EDITOR = "B11", "chief-editor", "Chief editor", "editor in chief";
    VOLUME_EDITOR = "B13", "volume-editor", "Volume editor";
    OTHER = "Z99", "other", "Other";
}

code_list! {
    /// A kind of edition (ONIX list 21).
    EditionType, "a type of edition", lists::EDITION_TYPES,
    REVISED = "REV", "revised", "Revised";
    ABRIDGED = "ABR", "abridged", "Abridged";
    UNABRIDGED = "UBR", "unabridged", "Unabridged";
    ILLUSTRATED = "ILL", "illustrated", "Illustrated";
    ANNOTATED = "ANN", "annotated", "Annotated";
    LARGE_PRINT = "LTE", "large-print", "Large print", "large type";
    BRAILLE = "BRL", "braille", "Braille";
    NEW = "NED", "new", "New";
    ENLARGED = "ENL", "enlarged", "Enlarged", "expanded";
    ADAPTED = "ADP", "adapted", "Adapted";
    BILINGUAL = "BLL", "bilingual", "Bilingual";
    CRITICAL = "CRI", "critical", "Critical";
    COURSE_PACK = "CSP", "course-pack", "Course pack";
    DIGITAL_ORIGINAL = "DGO", "digital-original", "First published digitally";
    ENHANCED = "ENH", "enhanced", "Enhanced";
    EASY_READ = "ETR", "easy-read", "Easy to read";
    FACSIMILE = "FAC", "facsimile", "Facsimile";
    TIE_IN = "MDT", "tie-in", "Film or television tie-in", "media tie-in";
    SCHOOL = "SCH", "school", "For schools";
    SIGNED = "SIG", "signed", "Signed";
    SPECIAL = "SPE", "special", "Special";
    STUDENT = "STU", "student", "For students";
    TEACHER = "TCH", "teacher", "For teachers";
}

code_list! {
    /// Where a product is in its life (ONIX list 64).
    PublishingStatus, "a publishing status", lists::STATUSES,
    FORTHCOMING = "02", "forthcoming", "Forthcoming",
        "not yet published|nyp|planned|upcoming|unpublished|draft|in production|in progress|\
         pre-order|announced|pending|pending publisher approval|setup incomplete|in setup|\
         awaiting approval|in premedia|tulossa|kommande|in vorbereitung|à paraître";
    ACTIVE = "04", "published", "Published",
        "active|active record|available for printing/download|available for printing|\
         available for download|title available|in revision|on demand|print on demand|\
         in print|available|in stock|live|released|on sale|julkaistu|ilmestynyt|utgiven|\
         lieferbar|erschienen|paru|disponible|publicado";
    OUT_OF_PRINT = "07", "out-of-print", "Out of print",
        "op|oop|loppuunmyyty|vergriffen|épuisé|descatalogado";
    CANCELLED = "01", "cancelled", "Cancelled", "canceled|title has been cancelled|publication cancelled|abandoned|never published|peruttu";
    POSTPONED = "03", "postponed", "Postponed", "on hold|delayed|postponed indefinitely";
    TRANSFERRED = "05", "transferred", "Passed to another publisher";
    OUT_OF_STOCK = "06", "out-of-stock", "Out of stock", "sold out|out of stock indefinitely";
    INACTIVE = "08", "inactive", "No longer available", "unavailable|discontinued|expired|title has expired|superseded";
    REMAINDERED = "10", "remaindered", "Remaindered";
    WITHDRAWN = "11", "withdrawn", "Withdrawn", "withdrawn from sale";
    NOT_SOLD_APART = "13", "not-sold-apart", "Published, but not sold on its own";
    NOT_SOLD_AS_SET = "18", "not-sold-as-set", "Published, but sold only in parts";
    UNKNOWN = "09", "unknown", "Not known";
    UNSPECIFIED = "00", "unspecified", "Not stated";
}

code_list! {
    /// How a product stands to another (ONIX list 51).
    RelationKind, "a relation", lists::RELATIONS,
    PART_OF = "02", "part-of", "Part of", "parent|set";
    INCLUDES = "01", "includes", "Includes";
    REPLACES = "03", "replaces", "Replaces", "previous edition";
    REPLACED_BY = "05", "replaced-by", "Replaced by";
    OTHER_FORMAT = "06", "other-format", "Also in another format";
    OTHER_LANGUAGE = "11", "other-language", "Also in another language";
    ORIGINAL = "32", "original", "Original publisher's issue";
    FACSIMILE_OF = "24", "facsimile-of", "Facsimile of";
    BASED_ON_PRINT = "13", "based-on-print", "Made from the printed book";
    DIGITAL_VERSION = "27", "digital-version", "Also digital";
    ON_DEMAND_FOR = "16", "on-demand-for", "Printed on demand in place of";
    SAME_AUTHOR = "22", "same-author", "By the same author";
    SIMILAR = "23", "similar", "Similar to";
    SAME_SERIES = "30", "same-series", "In the same series";
    UNSPECIFIED = "00", "related", "Related to";
}
