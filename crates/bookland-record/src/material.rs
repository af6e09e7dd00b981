//! The kinds of thing that people ask numbers for.

use bookland_id::word_enum;

word_enum! {
    /// What kind of thing is being published. It decides which identifier applies.
    #[non_exhaustive]
    pub enum Material as "a kind of material" {
        Book = "book", "Book or pamphlet", "pamphlet|booklet|monograph|novel|report|thesis|textbook|comic";
        Ebook = "ebook", "E-book, enhanced or not", "enhanced ebook|epub|pdf";
        Audiobook = "audiobook", "Audiobook", "talking book";
        Braille = "braille", "Braille publication";
        EbookApp = "ebook-app", "E-book app with real text", "book app";
        DigitisedCopy = "digitised-copy", "Digitised copy open to the public", "digitized copy|public scan";
        Microform = "microform", "Microform", "microfiche|microfilm";
        Map = "map", "Map or atlas", "atlas";
        ArtBook = "art-book", "Art book with a title page or text";
        MixedMedia = "mixed-media", "Mixed media or pack led by text", "book with cd|book with dvd";
        EducationalSoftware = "educational-software", "Educational software, not customisable and needing no data";
        EducationalFilm = "educational-film", "Educational film or transparencies",
            "educational video|educational dvd|educational transparencies";
        Chapter = "chapter", "Chapter sold on its own";
        Article = "article", "Article sold on its own";
        SingleIssue = "single-issue", "Single issue of a serial sold on its own", "issue|special issue";
        LooseLeaf = "loose-leaf", "Finished loose-leaf work";
        PrintOnDemand = "print-on-demand", "Print-on-demand book", "pod";
        CoursePack = "course-pack", "Course pack on general sale";
        BookAboutMusic = "book-about-music", "Book about music";
        SinglePlatform = "single-platform", "Version sold on one platform that asks for no ISBN", "kindle only|kindle";
        Yearbook = "yearbook", "Yearbook", "annual|annual report";
        MonographSeries = "monograph-series", "Series of monographs", "book series|series";
        Journal = "journal", "Journal or magazine", "magazine|periodical|serial|newsletter";
        Newspaper = "newspaper", "Newspaper";
        Blog = "blog", "Blog";
        UpdatingLooseLeaf = "updating-loose-leaf", "Loose-leaf work that is kept up to date";
        Database = "database", "Database that is kept up to date";
        Website = "website", "Website that is kept up to date", "site";
        NotatedMusic = "notated-music", "Notated music: score, part or set",
            "sheet music|printed music|score|music score|parts";
        Songbook = "songbook", "Songbook with much text", "hymnal";
        MusicRecording = "music-recording", "Music recording", "sound recording";
        Film = "film", "Film that is not educational", "movie|video";
        MusicalWork = "musical-work", "Musical work in the abstract", "composition";
        TextualWork = "textual-work", "Textual work in the abstract", "work";
        Game = "game", "Game", "board game|computer game|video game|jigsaw|playing cards";
        GreetingCard = "greeting-card", "Greeting card", "greetings card|postcard";
        Calendar = "calendar", "Calendar";
        Diary = "diary", "Diary or blank book", "planner|notebook|blank book";
        Toy = "toy", "Toy or other merchandise", "merchandise";
        Software = "software", "Other software";
        ArtPrint = "art-print", "Art prints without a title page or text", "poster";
        OtherPack = "other-pack", "Pack led by something that is not a book";
        Advertising = "advertising", "Advertising", "advertisement|promotional material|marketing|flyer";
        PersonalDocument = "personal-document", "Personal document", "cv|curriculum vitae";
        Email = "email", "Email or other correspondence";
        BulletinBoard = "bulletin-board", "Bulletin board", "forum";
        SearchEngine = "search-engine", "Search engine";
        LicenceVoucher = "licence-voucher", "Voucher for a licence key", "license voucher|voucher";
        CustomisedBook = "customised-book", "Book or course pack made for one customer",
            "customized book|personalised book|personalized book";
        Offprint = "offprint", "Offprint for the author", "preprint";
        MasterFile = "master-file", "File passed between publisher and converter";
        ArchiveScan = "archive-scan", "Scan kept only for an archive";
        Private = "private", "Anything else that the public cannot get";
        MusicDisc = "music-disc", "Music CD, record or album", "album|music cd";
        VideoDisc = "video-disc", "DVD or other disc of a film that is not educational", "dvd|blu-ray";
    }
}
