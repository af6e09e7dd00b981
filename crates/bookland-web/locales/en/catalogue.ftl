## A publisher's overview

overview = Overview
overview-incomplete = Some titles lack part of the metadata that the register needs.
overview-incomplete-link = See which
overview-all-blocks = All blocks
overview-lately = Lately
overview-all-history = The whole history
working-for = For { $name }

## Blocks

blocks = Blocks
blocks-lead = The numbers held, and how many are left.
blocks-none = Start with the prefix that your ISBN agency gave you.
blocks-none-agency = No block has been granted yet.
blocks-apply = Apply for numbers
block = Block
block-add = Add a block
block-add-submit = Add the block
block-added = { $prefix } is added.
block-prefix = Prefix
block-prefix-hint = As the agency gave it, such as 978-1-7384210. You can also write one number, or FIRST..LAST.
block-used-through = Highest number used so far
block-used-through-hint = Bookland goes on from the one after it. Leave this empty if the block is new.
block-use = Use
block-used-left = { $used } used, { $left } left
block-next = Next number
block-first = First number
block-last = Last number
block-recorded = In the register
block-titles = Its titles
block-low = Running low
block-full = Used up
block-closed = Closed
block-unconfirmed = Waiting after a restore
block-settings = Settings
block-imprint = Imprint
block-imprint-hint = The block then numbers only this imprint’s titles, unless it is chosen by name.
block-used-elsewhere = Highest number used elsewhere
block-used-elsewhere-hint = New numbers come after it. It can be raised, but never lowered.
block-confirm = Nothing above that number was used elsewhere, whatever the damaged rows were
block-all-listed = Waiting for a release
block-close = Give no further numbers from this block
block-remove = Remove this unused block
block-removed = { $prefix } is removed.
reserve = Take numbers ahead of their titles
reserve-count = How many
reserve-hint = They count as used at once. Give each its title later.
reserve-submit = Take the numbers
reserved = { $count ->
    [one] One number is taken.
   *[other] { $count } numbers are taken.
}

## What is known of a block's numbers

state-recorded = In the register
state-used = Used elsewhere
state-held = Held
state-listed = Listed
state-gap = Gap
state-free = Free
state-in_doubt = In doubt
source-sheet = sheet { $name }
source-row = row { $number }
source-record = record { $number }
move-before = Before
move-after = After
move-furthest = Moved furthest by
moves-more = { $count ->
    [one] One more block is not shown.
   *[other] { $count } more blocks are not shown.
}
withheld = Listed and held numbers
withheld-lead = A file lists these with nothing beside them, or has a damaged value that may mean them. None is given out until it is released.
withheld-none = No number of this block is listed, held or in doubt.
withheld-source = Because of
withheld-see = See the row behind each listed number
release = Release unused numbers
release-one = Release
release-lead = Listed numbers and gaps are not given out until you vouch that no book has them.
release-nothing = There are no listed numbers or gaps here to release.
release-warning = A blank row does not prove that a number is spare. If one of these is on a book after all, two books will have it.
release-more = { $count ->
    [one] One more run is not shown.
   *[other] { $count } more runs are not shown.
}
release-reason = How do you know?
release-reason-hint = Such as “checked against our own records”. It stays in the history.
release-submit = { $count ->
    [one] Release this number
   *[other] Release these { $count } numbers
}
release-part = Release only some
release-numbers = Numbers
release-numbers-hint = Write FIRST..LAST, or one number. A held number is released only when it is named alone.
release-elsewhere = These numbers are not in { $block }.
release-show = Show them
released = { $count ->
    [one] One number is released.
   *[other] { $count } numbers are released.
}

## Assigning

assign = Assign numbers
assign-isbns = Assign ISBNs
assign-ismns = Assign ISMNs
assign-instruments = Instruments and voices
assign-instruments-hint = For music, one to a line. Each gets a part with an ISMN of its own.
assign-lead = Each form of a title gets a number of its own.
assign-for-whom = The agency assigns on a registrant’s behalf.
assign-choose-registrant = Choose the registrant
assign-no-numbers = No open block has a number left.
assign-see-blocks = See the blocks
assign-used-before = Have you used any of these numbers before? Say so first, so that none is given twice:
assign-say-highest = Enter the highest number used
assign-forms = Forms
assign-which = Which numbers to use
assign-block-any = The next free numbers
assign-number = One particular number
assign-number-hint = For one form only. Bookland never fills a gap unless you ask here.
assign-backlist = The number is already on this product: it is a backlist title
assign-again = It is a different product: give it a number too
assign-submit = Assign
assigned = Assigned: { $numbers }.
new-format = New format
new-format-lead = Further forms of the same edition as { $number }.
new-edition = New edition
new-edition-lead = It replaces { $number }, which keeps its number.
give-title = Give it a title
give-title-lead = { $number } was taken ahead of its title.

## A record's fields

record-of = The record of { $number }
record-not-stated = Not stated
record-embargoed = Keep each form of this title out of the public register until it is published
record-title = Title
record-subtitle = Subtitle
record-author = Author
record-author-hint = Put a semicolon between several.
record-language = Language
record-language-hint = Such as English or fi. For music without words, write zxx.
record-date = Publication date
record-date-hint = Such as 2027-03-01, or only the year.
record-group-edition = Contributors, edition and series
record-contributors = Other contributors
record-contributors-hint = One to a line, as “translator: Name”. An ISNI goes after any name, in square brackets.
record-article = Article at the start of the title
record-article-hint = Catalogues pass over it in filing. Write “none” if there is none, or leave it to the language.
record-edition = Edition number
record-edition-types = Kind of edition
record-edition-types-hint = Such as revised or abridged.
record-edition-statement = Edition statement
record-original-language = Translated from
record-series = Series
record-series-number = Number in the series
record-series-issn = ISSN of the series
record-volume = Volume
record-material = Kind of material
record-group-publisher = Imprint and publisher
record-imprint = Imprint
record-imprint-hint = A new title gets your own name, here and below, if you leave it empty.
record-imprint-isni = Imprint’s ISNI
record-publisher = Publisher
record-publisher-isni = Publisher’s ISNI
record-co-publishers = Co-publishers
record-city = Town of publication
record-country = Country of publication
record-status = Publishing status
record-intermediary = Intermediary
record-intermediary-hint = Who assigned the number, if not the publisher.
record-group-form = Size, features and protection
record-pages = Pages
record-measures = Measures
record-measures-hint = One to a line, as “height 198 mm”.
record-details = Details of the form
record-details-hint = Such as jacket. List here the file formats that are always sold together.
record-features = Features
record-features-hint = One to a line, as “font: Name”.
record-drm = Technical protection
record-drm-hint = Such as none, watermark or adobe.
record-constraints = Usage constraints
record-constraints-hint = One to a line, as “print: limited, 20 pages”.
record-music = Score or part
record-description = The form in words
record-trade = For the trade: blurb, subjects, prices and links
record-group-description = Description
record-blurb = Blurb
record-blurb-hint = A new line starts a new paragraph.
record-subjects = Subjects
record-subjects-hint = Such as “thema:NHTM, bisac:HIS027150”, with the main one first.
record-keywords = Keywords
record-keywords-hint = Put a semicolon between several.
record-audience = Audience
record-audience-hint = Such as general, children, young-adult, school, university or professional.
record-url = Landing page
record-url-hint = The address of its page on your site.
record-cover = Cover link
record-cover-hint = The address of a picture of its front cover.
record-group-supply = Prices and supply
record-prices = Prices
record-prices-hint = One to a line, as “19.95 GBP”, “22 EUR in DE AT, fixed, tax 7%” or “free”. Forms that are numbered together start with the same prices.
record-rights = Sales rights
record-rights-hint = Such as “world”, “GB IE” or “non-exclusive: world except US”. Leave it empty for your usual territory.
record-supplier = Supplier
record-supplier-hint = Leave it empty for your usual supplier.
record-availability = Availability
record-group-people = About the contributors
record-biographies = Biographies
record-biographies-hint = One to a line, as “Name: text”.
record-affiliations = Affiliations
record-affiliations-hint = One to a line, as “Name: institution”.
record-orcids = ORCID iDs
record-orcids-hint = One to a line, as “Name: 0000-0002-1825-0097”.
record-person-gone = { $name } is no longer a contributor. Correct the name here too, or delete the line.
record-group-scholarly = Scholarly and open access
record-doi = DOI
record-doi-hint = Such as 10.5555/12345.
record-licence = Licence
record-licence-hint = Such as “CC BY 4.0”, or the address of a licence.
record-funders = Funders
record-funders-hint = One to a line, as “Name: grant”. A Funder Registry DOI or a ROR address goes after the name, in square brackets.
record-file-url = File link
record-file-url-hint = The address of the PDF or EPUB itself, for the platforms that host it.
record-group-links = Sets, parts and co-editions
record-parts = What a set or pack holds
record-parts-hint = One item to a line: its number or its form, as “9780571089895, hardback: volume 1”.
record-relations = Related numbers
record-relations-hint = One to a line, as “part-of: NUMBER” or “replaces: NUMBER”.
record-co-editions = Co-publishers’ numbers
record-co-editions-hint = One to a line, as “NUMBER: Publisher”. Write “NUMBER, barcoded: Publisher” for the one in the barcode.

## Titles and their numbers

numbers = Titles
numbers-none = No number has been assigned yet.
numbers-no-match = Nothing here matches.
numbers-search = Title, name or number
numbers-view-all = All
numbers-view-incomplete = Missing metadata
numbers-view-void = Void
numbers-within = Only { $block }.
numbers-show-all = Show all
numbers-date = Date
numbers-remarks = Remarks
untitled = No title yet
number-void = Void
number-reserved = Taken ahead
number-incomplete = Incomplete
number-outside = Outside number
number-withdrawn = Record deleted
number-is-void = { $number } is void, and is never used again. The reason given: { $reason }
number-is-outside = This number is from none of the blocks held here.
number-is-withdrawn = A feed has deleted this record. The number stays used.
number-lacks = The register still needs: { $fields }.
number-complete = Complete the record
number-co-barcode = This is a co-edition, and its barcode carries the co-publisher’s number.
number-visibility = Public register
number-embargoed = Out of view until it is published
number-under-embargo = Embargo
edition-numbered = edition { $number }
editions-earlier = It replaces
editions-later = It is replaced by
copyright-lines = For the copyright page
edit = Edit
edit-number = Edit { $number }
edit-lead = The title, people, edition, series, publisher and embargo are shared by all its forms.
edit-again = It is a different product: save it anyway
edit-correction = Why was the record wrong?
edit-correction-hint = A correction goes through, and its reason stays in the history.
edit-offer = If the book itself has changed, it needs a number of its own.
edited = { $count ->
    [one] Saved.
   *[other] Saved, for all { $count } forms.
}
join = Join with another title
join-lead = The other title’s forms become forms of the title of { $number }. Where the two differ, this one’s words are kept.
join-other = A number of the other title
join-preview = The joined title
join-submit = Join them
joined = { $count ->
    [one] The title has one form.
   *[other] The title has { $count } forms.
}
split-number = Split { $number } off
split-lead = It gets a title of its own, which says the same for now. Later edits no longer reach the other forms. You can join them again.
split-submit = Split it off
split-done = { $number } has a title of its own.
void-number = Make { $number } void
void-warning = This cannot be undone. The number is struck off for good, and no book can ever have it.
void-reason = Reason
void-reason-hint = Such as “assigned in error”. A book that is only out of print keeps its number.
void-submit = Make it void
voided = { $number } is void.
api-one-filter = Give only one of number, block and registrant.
api-one-origin = Give only one of new_format_of and new_edition_of.
api-other-number = This is the record of another number.

## History

history = History
history-lead = Every change, with who made it. Nothing here can be altered.
history-of = The history of { $number }
history-what = What
history-subject = About
history-who = By
history-when = When
history-changes = { $count ->
    [one] One change
   *[other] { $count } changes
}
change-none = nothing
action-feed-updated = Updated by its feed
action-terms-changed = Trade terms changed
action-title-joined = Joined with another title
action-title-split = Split off its title
action-reserved = Taken ahead
action-titled = Given its title
action-voided = Made void

## Import and export

import = Import
import-backlist = Import a backlist
import-lead = Bring in titles from your spreadsheet, ONIX or MARC. You see what would happen first.
import-file = File
import-file-hint = XLSX, XLS, ODS, CSV, ONIX or MARC.
import-assign = Give a new number to each row that has none
import-fill = Where the publisher or country is blank, use ours
import-more = If the file is not read as it should be
import-date-order = Dates such as 03/04/2027
import-date-order-unstated = Ask when it is unclear
import-sheet = Only this sheet
import-map = Columns
import-map-hint = Write one field and its column’s heading to a line, as “title=Nimeke”.
import-value = The list’s own words
import-value-hint = Write one to a line, as “form:Softie=paperback”.
import-default = Defaults
import-default-hint = What rows mean where they say nothing. Write one to a line, as “language=English”.
import-columns = Columns: { $read } of { $total } are read
import-column = Column
import-column-example = Its first value
import-column-field = Taken for
import-column-label = What the column “{ $column }” holds
import-column-unread = Not read
import-words = Words that are not known
import-words-lead = Say what each means, such as paperback or English, and preview again.
import-word = Word
import-word-means = It means
import-word-label = What “{ $word }” means
import-profile = If you have saved your choices before
import-profile-file = Profile
import-profile-save = Save these choices
import-correction = Why published records are being corrected
import-correction-hint = Without a reason, a change that would need a new number is refused.
import-template = No spreadsheet yet? Start from the template:
import-preview = Preview
import-preview-of = Preview of { $file }
import-preview-lead = Nothing has been changed yet.
import-preview-again = Preview again
import-report = Download the full report
import-submit = Import
import-outside = { $count ->
    [one] One number is from none of the blocks held here, and is kept as an outside number.
   *[other] { $count } numbers are from none of the blocks held here, and are kept as outside numbers.
}
import-listed = { $count ->
    [one] One row has a number and nothing else. That number is not given out until it is released.
   *[other] { $count } rows have a number and nothing else. Those numbers are not given out until they are released.
}
import-done = { $file } is imported
import-see-titles = See the titles
import-warnings = Warnings
import-warning-first = The first of its kind
import-warning-count = How many
import-problems = Left out
import-others = Accepted
import-place = Row or record
import-outcome = Outcome
import-shown = This page shows { $shown } of { $total } products.
verdict-added = Added
verdict-assigned = Given a number
verdict-updated = Updated
verdict-unchanged = Unchanged
verdict-withdrawn = Record deleted
verdict-conflict = In conflict
verdict-rejected = Rejected
verdict-listed = Only listed
export = Export
export-lead = The catalogue, in the form that its reader needs.
export-format = Format
export-onix3-0 = For booksellers and distributors.
export-onix3-1 = The newer release of the same.
export-registration = Only the minimum that an ISBN agency asks for.
export-marc21 = For library systems.
export-marcxml = The same records as XML.
export-csv = A table for other programs.
export-xlsx = A workbook that you can edit and import again.
export-crossref = To register the DOIs of your books.
export-kbart = The titles that are online, for libraries.
export-for = ONIX for one recipient
export-for-hint = It gets only the forms that it takes, as it wants them.
export-for-anyone = For anyone, with nothing left out
export-strict = Move or drop what a feed sent that breaks EDItEUR’s strict rules
export-unlinked = Left out with no DOI or landing page
export-dropped = These elements of its feed are against the rules, and are left out: { $elements }.
export-all-blocks = Every block
export-since = Changed since
export-since-hint = Such as 2027-03-01.
export-submit = Download
export-before = Before you download
export-empty = No title matches what you chose, so the file has no records.
export-short = Some titles fall short, and the file’s reader may refuse them.
export-records = In the file
export-incomplete = Of those, under the minimum
export-deletions = Marked as deleted
export-retired = Left out as void or withdrawn
export-untitled = Left out with no title yet
export-shortfall = What is wrong
export-left-out = It is left out: { $cause }.
export-anyway = Download anyway
export-see-incomplete = See what the titles lack

ready = Trade
ready-lead = What each record still lacks for a shop, a platform or Crossref.
ready-recipient = Recipient
ready-state = How it stands
ready-show = Show
ready-yes = Ready
ready-lacks = Still needed: { $fields }.
ready-none = There is no such title.
trade-of = For the trade: { $number }
trade-edit = Edit the blurb, subjects, prices and links
barcode-with-price = With the price { $price }
terms = Usual terms
terms-lead = These hold for every record that does not name its own.
terms-supplier = Supplier
terms-supplier-hint = Whom the trade orders from.
terms-territory = Territory
terms-territory-hint = Where your books may be sold, such as “world”, “GB IE” or “world except US”.
terms-currency = Currency
terms-currency-hint = For a price that is typed without one, such as GBP.
terms-email = Email address for recipients
terms-email-hint = It goes in ONIX files, and Crossref sends its report there.
terms-public = Show prices, sales rights and supply in the public register
terms-saved = The terms are saved.
