//! What a product is made of, and its size.

use super::lists;

code_list! {
    /// Whether a product is one item or several (ONIX list 2).
    Composition, "a composition", lists::COMPOSITIONS,
    SINGLE = "00", "single", "One item", "single item";
    NOT_SOLD_APART = "01", "component", "One item, not sold on its own";
    MULTIPLE = "10", "multiple", "Several items sold as one", "set|pack|bundle";
    COLLECTION = "11", "collection", "Several items, sold one by one";
    TRADE = "20", "trade", "For the trade only";
    TRADE_PACK = "30", "trade-pack", "Several items, for the trade only";
    MULTIPLE_PACK = "31", "multipack", "Several items, sold together or one by one";
}

code_list! {
    /// The medium or binding (ONIX list 150). People name a [`Form`](crate::Form), which may add
    /// a file format to it.
    ProductForm, "a product form", lists::FORMS,
    HARDBACK = "BB", "hardback", "Hardback",
        "hardcover|hardbound|hard|hb|hbk|hc|cloth|clothbound|cased|casebound|case laminate|\
         library binding|sid|sidottu|kovakantinen|inbunden|inb|innbundet|indbundet|innbundin|\
         innbundið|gebunden|gebundene ausgabe|geb|festeinband|relié|tapa dura|cartoné|rilegato|\
         copertina rigida|capa dura|gebonden|kõvakaaneline|kõva köide|köites|twarda";
    PAPERBACK = "BC", "paperback", "Paperback",
        "softback|softcover|softbound|soft|pb|pbk|ppb|sc|paper|paperbound|perfect bound|pocket|nid|\
         nidottu|pehmeäkantinen|pokkari|häftad|hft|heftet|hæftet|kilja|taschenbuch|tb|broschiert|\
         broschur|kartoniert|broché|poche|tapa blanda|rústica|bolsillo|brossura|\
         copertina flessibile|brochura|capa mole|pehmekaaneline|pehme köide|miękka";
    PRINT = "BA", "print", "Print",
        "book|printed|print book|printed book|painettu|tryckt|prentað|druck|imprimé|papier|\
         impreso|papel|cartaceo|impresso|trükis";
    SPIRAL = "BE", "spiral-bound", "Spiral bound", "spiral|coil bound|wire bound|kierreselkä";
    LOOSE_LEAF = "BD", "loose-leaf", "Loose-leaf", "ring binder|ring bound";
    PAMPHLET = "BF", "pamphlet", "Pamphlet", "booklet|stapled|saddle stitched|geheftet";
    FINE_BINDING = "BG", "fine-binding", "Fine binding", "leather|leather bound|imitation leather";
    BOARD_BOOK = "BH", "board-book", "Board book", "board|pahvikirja|pappbilderbuch";
    RAG_BOOK = "BI", "rag-book", "Rag book", "cloth book";
    BATH_BOOK = "BJ", "bath-book", "Bath book";
    NOVELTY_BOOK = "BK", "novelty-book", "Novelty book";
    BIG_BOOK = "BM", "big-book", "Big book";
    FOLD_OUT = "BO", "fold-out", "Fold-out book";
    OTHER_BOOK = "BZ", "other-book", "Another kind of book";
    EBOOK = "EA", "ebook", "E-book",
        "digital|electronic|electronic book|ebk|e-kirja|sähkökirja|e-bok|e-bog|rafbók|\
         livre numérique|numérique|libro electrónico|e-raamat";
    DOWNLOAD_AND_ONLINE = "EB", "download-and-online", "Download and online";
    ONLINE = "EC", "online", "Online", "web|website|verkkojulkaisu|en ligne|en línea";
    DOWNLOAD = "ED", "download", "Download", "digital download";
    AUDIO = "AA", "audiobook", "Audiobook",
        "audio|äänikirja|ljudbok|lydbok|lydbog|hljóðbók|hörbuch|livre audio|audiolibro|luisterboek";
    AUDIO_CASSETTE = "AB", "audio-cassette", "Audio cassette", "cassette";
    AUDIO_CD = "AC", "audio-cd", "Audio CD", "cd|cd audio|compact disc|audiobook cd";
    AUDIO_DISC = "AE", "audio-disc", "Audio disc";
    AUDIO_DOWNLOAD = "AJ", "audio-download", "Audio download",
        "downloadable audio|digital audio|audiobook download|e-audio|e-audiobook|audible audio";
    AUDIO_DOWNLOAD_AND_ONLINE = "AN", "audio-download-and-online", "Audio, download and online";
    AUDIO_STREAM = "AO", "audio-stream", "Streamed audio", "streaming audio";
    MAP = "CA", "map", "Map", "sheet map|kartta";
    FOLDED_MAP = "CB", "folded-map", "Folded map";
    FLAT_MAP = "CC", "flat-map", "Flat map";
    ROLLED_MAP = "CD", "rolled-map", "Rolled map";
    GLOBE = "CE", "globe", "Globe";
    DIGITAL_CARRIER = "DA", "digital-carrier", "Digital, on a carrier";
    CD_ROM = "DB", "cd-rom", "CD-ROM";
    GAME_CARTRIDGE = "DE", "game-cartridge", "Game cartridge";
    DVD_ROM = "DI", "dvd-rom", "DVD-ROM";
    USB = "DM", "usb", "USB drive", "usb stick|memory stick";
    TRANSPARENCIES = "FD", "transparencies", "Transparencies";
    LICENCE = "LA", "licence", "Licence", "license";
    LICENCE_KEY = "LB", "licence-key", "Licence key", "license key";
    LICENCE_CODE = "LC", "licence-code", "Licence code", "license code|access code";
    MICROFORM = "MA", "microform", "Microform";
    MICROFICHE = "MB", "microfiche", "Microfiche";
    MICROFILM = "MC", "microfilm", "Microfilm";
    ADDRESS_BOOK = "PB", "address-book", "Address book";
    CALENDAR = "PC", "calendar", "Calendar";
    CARDS = "PD", "cards", "Cards", "flash cards";
    DIARY = "PF", "diary", "Diary";
    KIT = "PH", "kit", "Kit";
    SHEET_MUSIC = "PI", "sheet-music", "Sheet music", "printed music|notated music|nuotti";
    POSTER = "PK", "poster", "Poster";
    NOTEBOOK = "PR", "notebook", "Notebook", "blank book";
    ORGANISER = "PS", "organiser", "Organiser", "organizer|planner";
    SET = "SA", "set", "Set", "pack|bundle|multi-volume set|mixed media|mixed media product";
    BOXED_SET = "SB", "boxed-set", "Boxed set", "box set";
    SLIPCASED_SET = "SC", "slipcased-set", "Set in a slipcase", "slipcase|slipcased";
    SHRINK_WRAPPED_SET = "SD", "shrink-wrapped-set", "Shrink-wrapped set";
    WITH_SUPPLEMENT = "SF", "with-supplement", "Item with a supplement";
    DIGITAL_BUNDLE = "SG", "digital-bundle", "Digital bundle";
    VIDEO = "VA", "video", "Video";
    DVD = "VI", "dvd", "DVD", "dvd video";
    BLU_RAY = "VO", "blu-ray", "Blu-ray";
    MERCHANDISE = "ZA", "merchandise", "Merchandise";
    TOY = "ZD", "toy", "Toy";
    GAME = "ZE", "game", "Game";
    JIGSAW = "ZJ", "jigsaw", "Jigsaw";
    UNDEFINED = "00", "undefined", "Not stated";
}

impl ProductForm {
    /// Whether it is a file that is downloaded or read online.
    pub fn is_ebook(self) -> bool {
        self.0.starts_with('E')
    }

    /// Whether it reaches the reader as data, and so can have DRM and usage constraints.
    pub fn is_digital(self) -> bool {
        self.0.starts_with(['D', 'E', 'L'])
            || matches!(self.0, "AJ" | "AK" | "AL" | "AN" | "AO" | "SG")
    }

    /// Whether it is a set, pack or bundle of several items.
    pub fn is_multiple(self) -> bool {
        self.0.starts_with('S')
    }

    /// Whether `other` says the same and no less: "print" covers "hardback".
    pub(crate) fn covers(self, other: Self) -> bool {
        self == other
            || self == Self::UNDEFINED
            || (self.0.ends_with('A') && self.0[..1] == other.0[..1])
    }
}

code_list! {
    /// More about the form, such as the file format or the jacket (ONIX list 175).
    FormDetail, "a form detail", lists::DETAILS,
    EPUB = "E101", "epub", "EPUB";
    PDF = "E107", "pdf", "PDF";
    KINDLE = "E116", "kindle", "Kindle";
    MOBI = "E127", "mobi", "Mobipocket";
    LIT = "E126", "lit", "Microsoft Reader";
    HTML = "E105", "html", "HTML";
    MP3 = "A103", "mp3", "MP3";
    PDF_A = "E108", "pdf-a", "PDF/A";
    DOCX = "E104", "docx", "DOCX";
    TEXT = "E112", "txt", "Plain text";
    IBOOKS = "E141", "ibooks", "Apple multi-touch book";
    IOS_APP = "E134", "ios-app", "App for iOS";
    ANDROID_APP = "E135", "android-app", "App for Android";
    REFLOWABLE = "E200", "reflowable", "Reflowable";
    FIXED_LAYOUT = "E201", "fixed-layout", "Fixed layout", "fixed format";
    CD_AUDIO = "A101", "cd-audio", "Standard CD audio";
    WAV = "A104", "wav", "WAV";
    AAC = "A107", "aac", "AAC";
    MASS_MARKET = "B101", "mass-market", "Mass market";
    TRADE_US = "B102", "trade-us", "Trade paperback, US";
    A_FORMAT = "B104", "a-format", "A format";
    B_FORMAT = "B105", "b-format", "B format";
    TRADE_UK = "B106", "trade-uk", "Trade paperback, UK";
    POCKET = "B133", "pocket", "Pocket size";
    POP_UP = "B206", "pop-up", "Pop-up";
    PICTURE_BOOK = "B221", "picture-book", "Picture book";
    SEWN = "B304", "sewn", "Sewn";
    GLUED = "B305", "glued", "Glued";
    LIBRARY_BINDING = "B306", "library-binding", "Library binding";
    CLOTH = "B401", "cloth", "Cloth on boards";
    PAPER_BOARDS = "B402", "paper-boards", "Paper on boards";
    JACKET = "B501", "jacket", "Dust jacket", "jacketed";
    FLAPS = "B504", "flaps", "Cover flaps";
}

impl FormDetail {
    /// Whether it names the format of an e-book or audio file.
    pub fn is_file_format(self) -> bool {
        self.0.starts_with("E1") || self.0.starts_with("A1")
    }
}

code_list! {
    /// What a [`Feature`](crate::Feature) is about (ONIX list 79).
    FeatureKind, "a kind of feature", lists::FEATURES,
    TEXT_FONT = "03", "font", "Typeface", "text font";
    ACCESSIBILITY = "09", "accessibility", "Accessibility";
    FORMAT_VERSION = "10", "format-version", "Version of the file format", "version";
    COVER_COLOUR = "01", "cover-colour", "Cover colour", "cover color";
    SYSTEM = "06", "operating-system", "Operating system";
    DVD_REGION = "05", "dvd-region", "DVD region";
    EDGE_COLOUR = "02", "edge-colour", "Page-edge colour", "edge color";
    COVER_MATERIAL = "04", "cover-material", "Cover material";
    REQUIREMENTS = "07", "requirements", "Other system requirements";
    FORMAT_VERSION_CODE = "15", "format-version-code", "Version of the file format, coded";
    SPINE_COLOUR = "26", "spine-colour", "Spine colour", "spine color";
    FOIL_COLOUR = "27", "foil-colour", "Foil colour", "foil color";
}

code_list! {
    /// What a [`Measure`](crate::Measure) measures (ONIX list 48).
    MeasureKind, "a measure", lists::MEASURES,
    HEIGHT = "01", "height", "Height";
    WIDTH = "02", "width", "Width";
    THICKNESS = "03", "thickness", "Thickness", "spine|depth";
    WEIGHT = "08", "weight", "Weight";
    TRIM_HEIGHT = "04", "trim-height", "Page height";
    TRIM_WIDTH = "05", "trim-width", "Page width";
}

code_list! {
    /// The unit of a [`Measure`](crate::Measure) (ONIX list 50).
    MeasureUnit, "a unit", lists::MEASURE_UNITS,
    MILLIMETRES = "mm", "mm", "Millimetres", "millimeters";
    CENTIMETRES = "cm", "cm", "Centimetres", "centimeters";
    INCHES = "in", "in", "Inches", "inch";
    GRAMS = "gr", "g", "Grams", "gr";
    KILOGRAMS = "kg", "kg", "Kilograms";
    OUNCES = "oz", "oz", "Ounces";
    POUNDS = "lb", "lb", "Pounds", "lbs";
    PIXELS = "px", "px", "Pixels";
}
