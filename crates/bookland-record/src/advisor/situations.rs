//! What the manual settles besides materials and changes: its other sections, and its questions
//! and answers.

use bookland_id::Scheme::{self, Isbn, Ismn, Issn};
use bookland_id::word_enum;

use crate::Section;

/// The menu in which a situation is offered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Theme {
    Using,
    Getting,
    Borderline,
    Showing,
    OtherSchemes,
    About,
}

pub(super) struct Guidance {
    pub theme: Theme,
    pub section: Section,
    pub apply: &'static [Scheme],
    pub asked: &'static str,
    pub summary: &'static str,
    pub reason: &'static str,
}

/// A row is a word, a label and other spellings; then the section, what to apply for, the question,
/// the answer and the reason.
macro_rules! situations {
    ($($theme:ident {$(
        $name:ident = $word:literal, $label:literal $(, $also:literal)?:
            $section:literal, $apply:expr, $asked:literal $summary:literal $reason:literal
    )+})+) => {
        word_enum! {
            /// A case that the manual settles, other than a material or a change.
            #[non_exhaustive]
            pub enum Situation as "a situation" {
                $($($name = $word, $label $(, $also)?;)+)+
            }
        }

        const GUIDANCE: &[Guidance] = &[$($(Guidance {
            theme: Theme::$theme,
            section: Section($section),
            apply: &$apply,
            asked: $asked,
            summary: $summary,
            reason: $reason,
        },)+)+];
    };
}

impl Situation {
    pub(super) fn guidance(self) -> &'static Guidance {
        &GUIDANCE[self as usize]
    }
}

situations! {
    Using {
        Set = "set", "A work in several volumes", "volumes|multi-volume": "6.5", [Isbn],
            "Does a work in several volumes need more than one ISBN?"
            "Yes. Give the set one ISBN, and each volume its own."
            "A volume must have one if it is sold apart, and should anyway, since that eases returns. Each volume shows the set's ISBN and its own."
        Pack = "pack", "A pack of several items": "6.6", [Isbn],
            "Does a pack of several items get an ISBN?"
            "Yes, one for the pack, if its main item qualifies."
            "An item that qualifies has its own too if it is sold apart. An item that does not qualify never has one. Manuals that only serve the software in a pack share its ISBN."
        Bundle = "bundle", "Formats that are always sold together": "13.1", [Isbn],
            "Can formats that are always sold together share an ISBN?"
            "Yes. Give the bundle one ISBN."
            "A format needs its own only once it can be had separately."
        CoEdition = "co-edition", "A book with several publishers", "co-publication|joint publication": "7.2", [Isbn],
            "May each publisher of a joint publication give it an ISBN?"
            "Yes, but only one goes in the barcode."
            "All of them go on the copyright page, each beside its publisher's name. The barcode takes that of the publisher who distributes it."
        Offices = "offices", "A publisher with several offices": "7.6", [],
            "Does a book from a publisher with several offices need an ISBN from each?"
            "No. Give the publication one ISBN."
            "Each office may hold a block of its own; the one responsible for the publication assigns the number. A firm with sites in several countries applies where its headquarters is."
        Reuse = "reuse", "The ISBN of a book that is out of print or never came out", "out of print|cancelled": "7.8", [],
            "Can the ISBN of a book that is out of print, or never came out, go to another book?"
            "No. Never use it again."
            "An ISBN stays for good with the product that it was assigned to, because shops, libraries and catalogues go on citing it."
        Error = "error", "An ISBN assigned in error", "mistake": "7.8", [],
            "Can an ISBN that was assigned in error be used again?"
            "No. Void it, report it to your agency, and give the book the next free number."
            "It can never name another product. The agency passes the report on to the trade's databases."
        SharedBlock = "share-block", "Selling, splitting or sharing a block", "resell|transfer": "7.7", [Isbn],
            "Can ISBNs be sold, given or lent to another publisher?"
            "No. A block cannot be sold, split or shared."
            "Its numbers name one publisher, so one from a friend or a reseller does not name you. Each publisher applies to the agency for its own."
        BoughtPublisher = "bought-publisher", "Buying a publisher", "acquisition|takeover": "7.4", [],
            "Can I use the ISBNs of a publisher that I have bought or merged with?"
            "Yes. You may go on with its unused numbers."
            "Tell the agency first that the block has a new owner. Its books keep their ISBNs, and are renumbered only when you reprint them under your own name."
        BoughtRights = "bought-rights", "Buying a book's stock and rights", "bought-in": "7.5", [],
            "Can I keep the ISBN of a book whose stock and rights I have bought?"
            "Yes. Keep the old ISBN until you reprint under your own name."
            "The reprint or reissue then takes a number from your own block."
        Backlist = "backlist", "Books from before joining the ISBN system": "7.1", [Isbn],
            "Do the books that I published before I had ISBNs need them?"
            "Yes. Give each of them an ISBN."
            "List the numbers in your catalogues, and print each in the book's next reprint."
        Intermediary = "intermediary", "A converter or seller that needs ISBNs": "9.3", [Isbn],
            "May a conversion service or an e-book seller assign ISBNs of its own?"
            "Yes, as a last resort. The publisher should supply an ISBN for each format."
            "Only if it will not may the intermediary use its own, and it reports them to the publisher and the agency."
        Display = "display", "Where the ISBN is printed", "print|copyright page": "13.1", [],
            "Must the ISBN appear on the book?"
            "Yes. Print it on the copyright page and low on the back cover, at 9 points or more."
            "If the copyright page has no room, use the foot of the title page. Put it on any jacket, case or accompanying item too. A digital publication shows it on its title screen."
        SpecialOffer = "special-offer", "Books sold together as a special offer", "box set": "faq", [Isbn],
            "May a publisher give an ISBN to books that it sells together as an offer?"
            "Yes, if the supply chain needs to order them as one item."
            "Each book keeps its own ISBN as well."
        DistributorSet = "distributor-set", "A distributor's set of several publishers' books": "faq", [Isbn],
            "May a distributor or a shop give its own ISBN to a set of other publishers' books?"
            "Yes, if the supply chain needs to order the set, but consider a GTIN first."
            "Each book keeps its publisher's ISBN."
        Import = "import", "An imported book, with or without an ISBN": "7.3", [],
            "Does an imported book need a local ISBN?"
            "No. It keeps its publisher's ISBN wherever it is sold."
            "An exclusive distributor that puts in its own title page gives a new ISBN, and shows the original too. If the book has no ISBN, ask its publisher to get one; where that cannot be done, ask your agency whether you may number it as its distributor."
        Duplicate = "duplicate", "One ISBN on two books": "14.2", [],
            "Can two different books have the same ISBN?"
            "No. Report it to the agency, which settles which book keeps the number."
            "The other book gets a new ISBN. The International ISBN Agency resolves what a national agency cannot."
        Timing = "timing", "When to assign the ISBN": "4", [Isbn],
            "Should a book get its ISBN before it is published?"
            "Yes. Assign it early in production, and tell the agency of the forthcoming book."
            "It has to be printed in the book, and shops order by it in advance. A book that is printed on demand gets it when it is listed for sale."
    }
    Getting {
        Benefits = "benefits", "Why to use an ISBN": "2", [Isbn],
            "Is an ISBN worth having?"
            "Yes. Shops, wholesalers and libraries find, order and count books by it."
            "One short number replaces a long description and tells each edition and form from the others, which saves time and errors even without computers. Tills, lists of books in print, sales figures and some lending-right payments all rely on it."
        Obligation = "obligation", "Whether an ISBN is compulsory": "faq", [Isbn],
            "Does the ISBN system oblige me to have an ISBN?"
            "No, but most shops and distributors will not handle a book without one."
            "It is advised for every book that the public can get. A country's own law may ask for one, which its agency can tell you."
        FreeBook = "free", "A book that is given away": "4", [Isbn],
            "Should a book that is free of charge have an ISBN?"
            "Yes, if the public can get it."
            "Whether it is sold or given away makes no difference. Only what is private, or is mere advertising, goes without."
        WhichAgency = "which-agency", "Which country's agency to ask": "faq", [Isbn],
            "Must I get my ISBNs from the agency of the country where I am based?"
            "Yes. Only the place where the publisher is based counts."
            "It does not matter where you are a citizen, where the firm is registered, or where the book is printed or sold. If you cannot use that agency, ask the International ISBN Agency for advice, and not another country's. It issues none itself, except to some international bodies."
        IndianAgency = "indian-agency", "The agency for India": "faq", [Isbn],
            "Does India have an ISBN agency of its own?"
            "Yes. It is the Raja Rammohun Roy National Agency for ISBN, in New Delhi."
            "Publishers and authors who are based in India apply on its website, isbn.gov.in, which also says how to reach it. It charges nothing."
        ForeignLanguage = "foreign-language", "A book in a foreign language": "faq", [Isbn],
            "Does a book in a foreign language need an ISBN from that language's country?"
            "No. Get it from the agency of the country where you are based."
            "The language of the text makes no difference to that. Each language edition has its own ISBN."
        HowToApply = "apply", "How to get an ISBN": "14.4", [Isbn],
            "Do I have to apply for ISBNs?"
            "Yes, to the agency of the country where you are based."
            "Show that you publish from there, and say what you have published and what you plan. The agency gives you single numbers or a block, and you then send it the metadata of each book."
        WhoIsPublisher = "who-is-publisher", "Who counts as a publisher": "3.16", [Isbn],
            "Can a person, a club or an institution count as a publisher?"
            "Yes. The publisher is whoever sets the publication going and bears its cost and risk."
            "You need not be a company. Whoever is given the ISBN is called its registrant, and is listed as the publisher."
        SelfPublishing = "self-publishing", "Publishing your own book": "12", [Isbn],
            "Can an author who self-publishes get an ISBN?"
            "Yes. You are the publisher, so apply to the agency of the country where you are based."
            "You need one if shops are to sell the book, and not if it stays on a single platform that asks for none. Where that platform is based makes no difference."
        PlatformIsbn = "platform-isbn", "An ISBN from a self-publishing platform": "12", [Isbn],
            "Is a free ISBN from a platform, such as Amazon's KDP, as good as my own?"
            "No. The platform will be listed as the publisher, so it is better to get your own."
            "If you later take the book elsewhere, you will need a new ISBN. A version that stays on one platform may need none at all. A service gets a block only if it is a publisher itself."
        PrinterIsbn = "printer-isbn", "An ISBN arranged by a printer": "faq", [Isbn],
            "May my printer put one of its own ISBNs on my book?"
            "No. The ISBN must be registered in the name of the real publisher."
            "The printer may help you with the forms. With the printer's number, nobody could trace the book to you."
        SingleNumbers = "single-numbers", "Getting only one or two numbers": "faq", [Isbn],
            "Can I get just one or two ISBNs, and no block?"
            "Yes. Authors who publish their own books get single numbers from a block that they share with others."
            "Each number is still registered to you. You need one for each form of the book."
        BlockSize = "block-size", "How many numbers a publisher gets": "14.4", [Isbn],
            "Does the agency decide how many ISBNs I get?"
            "Yes, by what you have published and used, and what you expect to publish."
            "A block holds from ten to a million numbers. A newcomer may get fewer than it asks for; India's agency starts with ten."
        UsedUp = "used-up", "A block that is used up": "5.3", [Isbn],
            "Can I get more ISBNs when my block is used up?"
            "Yes. Apply for a further block, which adds to the first and does not replace it."
            "It may be larger. Report the numbers that you have used first, or the agency will count them as free."
        Fee = "fee", "What an ISBN costs": "faq", [Isbn],
            "Can an agency charge for ISBNs?"
            "Yes. Each agency sets its own fee, and some, such as India's, charge nothing."
            "Your agency's application form gives its price."
        Waiting = "waiting", "How long an application takes": "faq", [Isbn],
            "Should I allow time for my application?"
            "Yes. Each agency has its own pace; India's takes at least two working days."
            "Apply well before the book goes to the printer."
        Metadata = "report-metadata", "What a publisher must report": "8", [],
            "Must I tell the agency about each book that I number?"
            "Yes. Send its metadata, and follow the rules for assigning numbers."
            "The least is the ISBN, form, title, language, imprint, publisher, country and date of publication, and the edition number after the first. Contributors, the series and a parent publication may be added."
        InternalUse = "internal-use", "ISBNs used inside an organisation": "faq", [],
            "Must I report ISBNs that I use only internally?"
            "Yes. What the public cannot get needs no ISBN, but report any number that you do use."
            "The agency's register must be complete. Otherwise it will count those numbers as free, and may refuse you more."
        Refusal = "refusal", "An agency's refusal, and an appeal": "14.4", [],
            "Can an agency refuse me further ISBNs?"
            "Yes, for as long as you withhold metadata, resell numbers or break its other rules."
            "You can appeal against its decision to the International ISBN Agency."
        ContactChange = "contact-change", "A new address or other details": "faq", [],
            "Must I tell the agency when my address or other details change?"
            "Yes, but you need no new ISBNs. Report a new address, telephone number, email address, website or owner."
            "Your block and your books' ISBNs stay as they are, so long as you stay in the country."
        MovingAbroad = "moving-abroad", "Moving to another country": "faq", [Isbn],
            "Can I go on with my ISBNs after I move to another country?"
            "No. Number new books with ISBNs from the agency of your new country."
            "Tell your old agency that you have left. The books that you have published keep their numbers."
        Ceased = "ceased", "Ceasing to publish": "faq", [],
            "Must I tell the agency when I stop publishing?"
            "Yes. It will mark you as no longer active."
            "Your books keep their ISBNs, and you cannot pass the unused ones to anyone else."
    }
    Borderline {
        Thesis = "thesis", "A thesis or a report": "4", [Isbn],
            "Does a thesis or a report need an ISBN?"
            "Yes, if the public can get it, in print or online."
            "One that goes only to examiners or colleagues gets none. A numbered series of them may have an ISSN as well."
        Proceedings = "proceedings", "Conference proceedings": "16.9", [Isbn, Issn],
            "Do conference proceedings need an ISBN?"
            "Yes. Each volume that the public can get needs an ISBN."
            "If the conference recurs with no planned end, the series of proceedings gets an ISSN as well."
        Catalogue = "catalogue", "A catalogue": "4", [Isbn],
            "Does a catalogue need an ISBN?"
            "Yes, if it is a book in its own right, as an exhibition's catalogue is. A sales catalogue gets none."
            "What is made only to advertise or promote is not a publication."
        Leaflet = "leaflet", "A leaflet, brochure or programme": "4", [Isbn],
            "Does a leaflet or a brochure need an ISBN?"
            "No, not if it only advertises or promotes something."
            "A pamphlet that is a publication in its own right does get one, however short it is."
        ActivityBook = "activity-book", "A workbook, colouring book or puzzle book": "4", [Isbn],
            "Does a workbook, a colouring book or a puzzle book need an ISBN?"
            "Yes, if it has a title page, text or captions."
            "A book of blank or ruled pages is stationery, and takes a GTIN. So does a game."
        ReviewCopy = "review-copy", "Proofs and advance copies": "4", [],
            "Does a proof or an advance copy for reviewers need an ISBN of its own?"
            "No. The public cannot get it, so it gets none."
            "It may quote the ISBN of the coming book, so that its readers can order that."
        Podcast = "podcast", "A podcast": "3.2", [Issn],
            "Does a podcast need an ISBN?"
            "No. It gets no ISBN, since it has no planned end."
            "Ask your ISSN centre whether it qualifies as a serial. A finished spoken work that is offered as an audiobook does get an ISBN."
        Lyrics = "lyrics", "Lyrics or a libretto without the music": "16.11", [Isbn],
            "Does a book of lyrics or a libretto need an ISBN?"
            "Yes. Words without notated music are a book."
            "With the notes it needs an ISMN, and may have an ISBN too if it has much text."
        MusicVideo = "music-video", "A music video": "16.8", [],
            "Does a music video need an ISBN?"
            "No. It gets no ISBN and no ISMN. An ISRC names the recording, and a disc that carries it takes a GTIN."
            "A film of a whole performance can have an ISAN."
    }
    Showing {
        DigitalDisplay = "display-digital", "Where the ISBN goes in an e-book, on a disc or in a film": "13.1", [],
            "Must an e-book, a disc or a film show its ISBN?"
            "Yes. Put it on the screen that has the title or the copyright notice, or in a film's credits."
            "A disc also shows it on its label or, failing that, low on the back of its box."
        ListingForms = "display-forms", "Listing the ISBNs of several forms": "13.1", [],
            "Should a book list the ISBNs of its other forms?"
            "Yes. List them one under another, each followed by its form in brackets."
            "An example is ISBN 978-951-45-9693-3 (hardback) above ISBN 978-951-45-9695-7 (PDF). Only the book's own goes in the barcode."
        Hyphens = "hyphens", "Hyphens and spaces": "5", [],
            "Do the hyphens change an ISBN's meaning?"
            "No. They only make it easier to read, and spaces will do as well."
            "In print, write the letters ISBN and then the five parts. Where the parts divide depends on the country and the publisher."
        Barcode = "barcode", "The barcode": "13.2", [],
            "Can an ISBN be printed as a barcode?"
            "Yes, as an EAN-13 barcode with the ISBN written just above it."
            "Put it at the lower right of the back cover, near the spine. It is not compulsory, but shops expect it. Not every agency supplies one, and India's does not; Bookland draws it for nothing."
        BarcodePrice = "barcode-price", "A price in the barcode": "13.2", [],
            "Must the barcode carry the price?"
            "No. The small five-digit add-on carries a price only in the United States and Canada."
            "Elsewhere, leave it out, or use 90000 to 98999 for your own purposes. A new price never needs a new ISBN."
        Gs1 = "gs1-membership", "Joining GS1": "faq", [],
            "Must I join GS1 to print my ISBN as a barcode?"
            "No. An ISBN is already a valid barcode number, by an agreement with GS1."
            "You would join only for its other services, or to number goods that are not books."
    }
    OtherSchemes {
        IssnChange = "issn-change", "When an ISSN changes": "issn-guide", [Issn],
            "Does a serial ever need a new ISSN?"
            "Yes, when its title changes, and for each new medium."
            "It keeps its ISSN from issue to issue, and through a new publisher, country, frequency, editor or design."
        IssnStays = "issn-frequency", "A serial's new frequency or country": "issn-guide", [],
            "Does a serial need a new ISSN when it moves country, or comes out more or less often?"
            "No. Keep the ISSN."
            "Only a new title or a new medium needs a new one. Tell your ISSN centre, so that it can update the record."
        IssnMedium = "issn-medium", "A serial in print and online": "issn-guide", [Issn],
            "Does an online journal need an ISSN of its own?"
            "Yes. Each medium has its own ISSN, so print and online have one each."
            "The first that the title got is also its ISSN-L, which joins them. A journal as a whole gets no ISBN."
        IssnLink = "issn-l", "The ISSN-L": "issn-guide", [],
            "Is the ISSN-L one of the serial's own ISSNs?"
            "Yes. It is the first ISSN that the title got, and it joins all its media."
            "You need not apply for it. For example, ISSN-L 1670-4312 joins 1670-4312 in print and 1670-4320 online."
        Supplement = "supplement", "A supplement or a subseries": "issn-guide", [Issn],
            "Does a supplement or a subseries need an ISSN of its own?"
            "Yes, if it has a title of its own."
            "Otherwise it shares the ISSN of the main serial."
        IssnStructure = "issn-structure", "What an ISSN is, and where to get one": "issn-guide", [Issn],
            "Does an ISSN show the country or the publisher?"
            "No. It is seven digits, issued in plain sequence, and a check digit."
            "It names one serial title in one medium, and stays the same on every issue. Your country's ISSN centre issues it."
        IssnBarcode = "issn-barcode", "A serial's barcode": "issn-guide", [],
            "Can an ISSN be printed as a barcode?"
            "Yes. It is 977, the ISSN's first seven digits, two variant digits that are normally 00, and a check digit."
            "A two-digit add-on tells the issues apart: the week for a daily or weekly, the month for a monthly or quarterly, and otherwise a season or a running number."
        IssnReuse = "issn-reuse", "The ISSN of a serial that has ended": "issn-guide", [],
            "Can an ISSN be sold, or go to another serial?"
            "No. It stays with its title for good, even after the serial has ended."
            "A new owner of the same title keeps it. Another serial needs one of its own from the ISSN centre."
        IssnCentre = "issn-centre", "Fees, and where to print an ISSN": "issn-guide", [Issn],
            "Should I ask my ISSN centre what an ISSN costs, and where to print it?"
            "Yes. Each centre sets its own terms, and the rules for books do not apply."
            "Write it after the letters ISSN, as two groups of four with a hyphen between, on every issue."
        IsmnReuse = "ismn-reuse", "An ISMN that is spare, or on music that is out of print": "ismn-guide", [],
            "Can an ISMN be sold, or go to another piece of music?"
            "No. It stays with the item that it was assigned to, and a block stays with its publisher."
            "Shops and libraries go on citing it after the music is out of print."
        IsmnCentre = "ismn-centre", "Fees, and where to print an ISMN": "ismn-guide", [Ismn],
            "Should I ask my ISMN agency what an ISMN costs, and where to print it?"
            "Yes. Each agency sets its own terms."
            "As with a book, it usually stands with the copyright notice and above the barcode on the back. Each score and part shows its own."
        IsmnStructure = "ismn-structure", "What an ISMN is, and where to get one": "ismn-guide", [Ismn],
            "Is an ISMN built like an ISBN?"
            "Yes, but it starts with 979-0 and has no part for the country."
            "Then come the publisher, the item and a check digit. A publisher with seven digits has ten numbers, and one with six has a hundred. Your country's ISMN agency issues them, and they make the same kind of barcode."
        MusicReprint = "music-reprint", "Music that has had an ISBN": "ismn-guide", [Ismn],
            "Does notated music that has an ISBN need an ISMN when it is reprinted?"
            "Yes. Give the reprint an ISMN."
            "The old ISBN is never used for anything else."
    }
    About {
        Purpose = "purpose", "What an ISBN is": "1", [Isbn],
            "Does an ISBN name one particular product?"
            "Yes. The International Standard Book Number names one edition of a book, in one form, from one publisher."
            "It is for what has an end, is mainly text and is open to the public, which the standard, ISO 2108, calls a monographic publication. It is valid all over the world, and never expires."
        Structure = "structure", "The parts of an ISBN": "5", [],
            "Do the digits of an ISBN mean anything?"
            "Yes. Its thirteen digits are a prefix, a registration group, a registrant, a publication and a check digit."
            "In 978-93-5300-895-6, the prefix is 978 (the other is 979), 93 is the country or language area, 5300 the publisher, 895 the edition and 6 the check. The larger a publisher's output, the shorter its part."
        CheckDigit = "check-digit", "The check digit": "5.5", [],
            "Can the last digit of an ISBN be worked out?"
            "Yes. Multiply the first twelve digits by 1 and 3 in turn, add them up, and take what is lacking to the next ten."
            "For 978-92-95055-12 the sum is 126, so the check digit is 4; a round sum gives 0, and it is never X. It catches slips in copying. Let a program work it out."
        TenDigits = "ten-digits", "ISBNs of ten digits": "5", [],
            "Are ISBNs of ten digits still issued?"
            "No. Since 1 January 2007, every ISBN has thirteen."
            "To convert an old one, put 978 in front and work out a new check digit. One that starts with 979 has no ten-digit form."
        Copyright = "copyright", "Copyright and tax": "4", [],
            "Does an ISBN protect my copyright, or make something a book in law?"
            "No. It only identifies a product."
            "It gives no legal protection, and does not settle how the product is taxed. Nor does it take the place of legal deposit, or of a library's cataloguing number."
        Editions = "editions", "An edition and a reprint": "3.5", [],
            "Is a new edition something else than a reprint?"
            "Yes. An edition has changed content and needs a new ISBN; a reprint, or impression, is another run of the same and keeps it."
            "One edition can come in several product forms, such as hardback and EPUB, and each has its own ISBN."
        Terms = "terms", "What the manual's words mean", "glossary|definitions": "3", [],
            "Do words such as imprint, DRM and product form have a set meaning?"
            "Yes. An imprint is a publisher's brand, and DRM controls access to an e-book."
            "The product form is what a publication physically or digitally is, such as a hardback or an e-book. Its detail is finer, such as EPUB or PDF, and a feature is something like large print. Usage constraints are limits on what the reader may do."
        FindPublisher = "find-publisher", "Finding a publisher from an ISBN": "19", [],
            "Can I find out who published a book from its ISBN?"
            "Yes. Ask the agency of its country, or search the Global Register of Publishers."
            "That register is free, at grp.isbn-international.org. The agencies fill it, so ask yours to correct your own entry."
        Visibility = "visibility", "Whether others will find the book": "faq", [],
            "Will people in other countries be able to find my book by its ISBN?"
            "Yes, once its metadata is published. The ISBN is valid everywhere."
            "Your agency lists the books that you report. Send the same description to shops and trade databases too, since the number alone lists it nowhere."
        Administration = "administration", "Who runs the ISBN system": "14", [],
            "Does one body run the ISBN system?"
            "Yes. The International ISBN Agency appoints the national agencies, gives them their ranges and hears appeals."
            "A national agency gives numbers to publishers, keeps and corrects the register, and reports statistics. Publishers assign the numbers. The agencies, ranges and manual are at isbn-international.org."
        Onix = "onix", "ONIX": "17", [],
            "Is there a standard way to send a book's metadata?"
            "Yes. ONIX for Books is the trade's format, and a small part of it is enough to register an ISBN."
            "EDItEUR maintains it. Bookland reads and writes it."
        Doi = "doi", "The DOI and the ISBN-A": "16.1", [],
            "Does a DOI replace an ISBN?"
            "No. A book can have both: the ISBN names the product, and the DOI leads to it on the web."
            "An ISBN-A is an ISBN written as a DOI, so that it can be clicked. Some agencies offer it."
        Urn = "urn", "An ISBN as a URN": "16.13", [],
            "Can an ISBN be written as a URN, a lasting name on the internet?"
            "Yes, as in URN:ISBN:978-92-95055-12-4."
            "The hyphens are optional, and the letters may be in either case."
        Gtin = "gtin", "The ISBN and the GTIN": "16.2", [],
            "Is an ISBN also a GTIN, or EAN?"
            "Yes. A book needs no other number for the till."
            "Goods that cannot have an ISBN get their GTIN from GS1."
        Copies = "copies", "Numbering single copies": "16.12", [],
            "Does each copy of a book need its own ISBN?"
            "No. All copies of one product share it."
            "To track one copy, as with an RFID tag, an SGTIN adds a running number to the ISBN."
        Isni = "isni", "Identifiers for people and links": "16.7", [],
            "Does an ISBN identify an author?"
            "No. The International Standard Name Identifier, or ISNI, names a person or an organisation."
            "It tells namesakes apart, and may be given in a book's metadata. Another identifier, the ISLI, names a link between two things."
    }
}
