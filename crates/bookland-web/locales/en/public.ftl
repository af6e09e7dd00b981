## The front page

home-lead = Check an ISBN, make its barcode, or find out which number you need.
home-lead-agency = Apply for numbers for your publications, look one up, or check your own.
home-apply = Apply for a number
home-apply-text = An ISBN for a book, an ISMN for a score or an ISSN for a serial, singly or as a block.
home-check = Check a number or a file
home-check-text = See what is wrong with one value or a whole catalogue, and get the file back mended.
home-barcode-text = Print-ready artwork as PDF, EPS, SVG or PNG, with a price if you want one.
home-advisor-text = Ask which identifier you need, how to get one, or whether a change needs a new ISBN.

## Checking a number

check = Check
check-title = Check a number or a file
check-tab-number = Numbers
check-tab-file = A whole file
check-hint = An ISBN, ISSN or ISMN, or a DOI, GTIN or ISNI, written in any way. You can paste a list, with each on its own line.
check-submit = Check the number
status-valid = Valid
status-repairable = Repairable
status-suspect = Suspect
status-invalid = Invalid
status-broken = Unreadable
check-repaired = You wrote “{ $text }”. There is only one number that it can be.
check-likely = Likely
check-answer = Answer
check-empty = No value
check-perhaps = Perhaps you meant
check-perhaps-hint = Compare with the publication itself: any of these may be another book’s.
check-too-many = Only the first { $most } values were checked. To check more, send them as a file.
check-in-register = Look it up in the register
part-prefix = Prefix
part-group = Group
part-registrant = Registrant
part-publication = Publication
part-check = Check digit
check-area = Area
check-block = Block
check-block-size = { $prefix }, of { $size } numbers
check-qualifier = Qualifier
check-addon = Add-on
written-isbn13 = ISBN-13
written-isbn10 = ISBN-10
written-hyphenated = With hyphens
written-ismn10 = Ten-digit ISMN
written-ean = EAN-13
written-gtin14 = GTIN-14
written-urn = URN
written-isbn-a = ISBN-A

## Checking a file

file = File
file-hint = A table, a plain list, MARC, ONIX or a catalogue’s export, of at most { $megabytes } MB. It is not kept.
file-more = More options
file-column = Column
file-column-hint = Its heading or letter. Bookland finds the columns by itself if you leave this empty.
file-to = In the mended file, write good numbers
file-to-same = As they are
file-submit = Check the file
file-submit-fix = Mend and download
file-submit-report = Report as a workbook
file-another = Check another file
file-clean = Nothing is wrong with this file.
file-nothing = No identifier was found in this file. If it has some, name their column under “More options”.
file-mended = { $count ->
    [one] One value has only one possible repair, and is mended in the file below.
   *[other] { $count } values each have only one possible repair, and are mended in the file below.
}
file-left = { $count ->
    [one] One problem needs a person, since a repair would be a guess.
   *[other] { $count } problems need a person, since a repair would be a guess.
}
file-likely = { $count ->
    [one] One of the invalid values has a likely reading, which is written only if you accept it.
   *[other] { $count } of the invalid values have a likely reading, which is written only if you accept it.
}
file-accepted = { $count ->
    [one] One likely reading is written in the file below, as you asked.
   *[other] { $count } likely readings are written in the file below, as you asked.
}
file-accept = In the mended file
file-accept-likely = Write likely readings too
file-accept-hint = A likely reading is probable but not certain. Check the file without this first, to see them.
file-accept-again = Send the file again, and accept the likely readings
file-plan = What each column was taken for
file-role = Holds
file-kind = Kind
file-role-own = The book’s own number
file-role-related = A related number
file-role-cancelled = A cancelled number
file-role-other = Another system’s number
file-role-field = A field
file-role-nothing = Nothing known
file-cannot-mend = This kind of file cannot be written back. Save it as XLSX or CSV to get it mended.
file-download-mended = Download the mended file
file-download-report = Download the full report
file-too-large-to-link = Not everything fits in this page. Choose the file again below, and press “Mend and download” or “Report as a workbook”.
file-too-slow = This file takes too long to check here. The bookland command takes any size.
file-unpacks-too-large = This file unpacks to more than the server will write. The bookland command takes any size.
file-place = Where
file-place-row = Row { $number }
file-place-line = Line { $number }
file-place-record = Record { $number }
file-place-product = Product { $number }
file-written = As written
file-why = Why
file-should-be = Should be
check-tab-match = Match two files
file-submit-annotate = Annotate and download
file-choices = A report with your choices
file-choices-hint = In a report’s Accept column, write yes, no or the right number. The mended file then follows it.
file-chosen = Values written as you accepted them: { $count }.
file-tidy = In a mended MARC file
file-tidy-move-invalid = Move each invalid $a to $z
file-tidy-split-qualifiers = Give (pbk.) and its like a $q
file-tidy-add-isbn13 = Add the ISBN-13 of each ISBN-10
file-tidied = Moved as invalid: { $moved }. Split from a qualifier: { $split }. Given an ISBN-13: { $added }.
match-title = Two files matched
match-hint = Any two files that can be checked are compared by identifier, whichever form each writes. Together they may have { $megabytes } MB. They are not kept.
match-left-file = Left file
match-right-file = Right file
match-left-column = Column on the left
match-right-column = Column on the right
match-submit = Match the files
match-submit-workbook = Match as a workbook
match-another = Match other files
match-both = In both
match-differing = In both, but the titles differ
match-left = Only left
match-right = Only right
match-damaged = Damaged, and not matched
match-unnumbered = Without an identifier
match-identifier = Identifier
match-download = Download the workbook
match-more = And { $count } more, which the workbook lists.
match-too-large-to-link = The workbook does not fit in this page. Choose the files again below, and press “Match as a workbook”.
file-more-rows = And { $count } more, which the full report lists.

## The advisor

advisor = Advisor
advisor-title = Which number do I need?
advisor-lead = The answers come from the ISBN Users’ Manual, and from guides to the ISSN and the ISMN.
advisor-so-far = Your answers
advisor-change = Change
advisor-again = Start again
advisor-query = Your question
advisor-query-hint = In English, such as “Does a new cover need a new ISBN?”
advisor-ask = Ask
advisor-nothing = There is no answer to that. Try other words, or choose a question below.
advisor-related = Related questions
advisor-apply = Apply for an { $scheme }
advisor-apply-elsewhere = Apply for an { $scheme }: find your agency

## The public register

register = Register
register-title = Search the register
register-query = Number, title, author or publisher
register-titles = Titles
register-publishers = Publishers
register-all-publishers = All publishers
register-more-publishers = More publishers of this name
register-publisher-query = Name or prefix
register-nothing = Nothing in the register matches. Try fewer words.
register-no-titles = No titles are listed.
register-check = See what is wrong with this number
register-no-record = The register has no public record of this number.
register-void = Void
void-replaced-by = Its publication now has the number
register-void-notice = This number has been struck off. It must not be used, and will never be given again.
register-date = Published
register-contributors = Contributors
register-series = Series
register-edition = Edition
register-languages = Language
register-imprint = Imprint
register-place = Place
register-pages = Pages
register-holder = Registrant
register-block-holder = It lies in a block that is held by
register-issn-l = ISSN-L
register-other-forms = Other forms
register-permalink = Lasting link
register-report = Report an error
register-manage = Open in the catalogue
register-prefixes = Prefixes
register-former-names = Former names
register-imprints = Imprints
register-address = Address
register-website = Website
register-isni = ISNI
register-san = SAN
register-gln = GLN
register-status-ceased = Has ceased publishing
register-status-moved-abroad = Has moved abroad

## Barcodes

barcode = Barcode
barcode-make = Make a barcode
barcode-lead = Print-ready artwork for an ISBN, an ISMN or an ISSN.
barcode-value-hint = An ISBN, ISMN or ISSN, with or without hyphens.
barcode-price = Price
barcode-price-hint = Only for the US and Canada, such as 19.95USD.
barcode-more = More options
barcode-addon = Add-on digits
barcode-addon-hint = Two or five digits, instead of a price.
barcode-frequency = How often the serial appears
barcode-frequency-none = Not a serial
barcode-issue = Issue
barcode-issue-hint = Its date, such as 2027-06, or its number.
barcode-preset = Printer
barcode-preset-none = Any printer
barcode-scale = Size, in per cent
barcode-scale-hint = From 80 to 200. 100 is 37 mm wide.
barcode-dpi = Resolution, in dots per inch
barcode-bar-reduction = Bar width reduction, in microns
barcode-bar-reduction-hint = Your printer will say if ink spread calls for it.
barcode-show = Show the barcode
barcode-waiting = Type a number, and its barcode appears here.
barcode-suspect = It is drawn, but { $cause }.
barcode-failed = The preview could not be fetched. Use “Show the barcode”.
barcode-alt = The barcode of { $number }
barcode-size = { $width } × { $height } mm. Printers usually want PDF or EPS.
barcode-download = Download { $format }
barcode-options = Add a price, or change the size

## The API's reference

api-reference = API reference
api-lead = All that these pages do, as JSON.
api-document = OpenAPI document
api-basics = How it works
api-tokens = Tokens
api-tokens-text = Make one under “API tokens”, and send it as “Authorization: Bearer TOKEN”. It acts as you, within its scope.
api-errors = Errors
api-errors-text = Every failure is application/problem+json, with a stable “code”, a “detail” for people and, where one is at fault, a “field”.
api-lists = Lists
api-lists-text = A list gives “items”, and “next” if there are more. Send that as “cursor” to get the following page.
api-retries = Retries
api-retries-text = Send an Idempotency-Key with whatever uses up a number. A retry with the same key gets the first answer again.
api-edits = Edits
api-edits-text = A PUT replaces a whole record, so send the version that you read as If-Match. If someone has changed it since, the answer is 412 and nothing is overwritten. A PATCH changes only the members that it names.
api-names = Names
api-names-text = A parameter or a member that a route does not have is refused, so a misspelling is never ignored. Later releases may add members and words to answers: ignore those that you do not know.
api-contents = Contents
api-open = Needs no token.
api-parameter = Parameter
api-member = Member
api-type = Type
api-about = Meaning
api-required = required
api-request = Request
api-answer = Answer
api-list-of = list of
api-page-of = a page of
api-types = Types
