## Reports

reports = Reports
download-csv = Download CSV
download-xlsx = Download the workbook
table-csv = CSV
table-xlsx = Excel workbook
statistics-by = By
statistics-year = Year
statistics-quarter = Quarter
statistics-month = Month
statistics-from = From
statistics-to = To
statistics-show = Show
statistics-numbers = Numbers assigned
statistics-void = Made void, and not counted
statistics-blocks = Blocks granted
statistics-over-time = Numbers over time
statistics-latest = These are the latest { $count } periods. The downloads have them all.
statistics-undated = Moved in without a date: { $count }.
statistics-numbers-by-form = By form
statistics-numbers-by-language = By language
statistics-blocks-by-size = Blocks by size
statistics-applications-by-state = Applications by state
statistics-others = Others
global-register = The Global Register
global-register-lead = Every registrant and prefix, for the international agency. The file holds private contact details.
global-register-submit = Download the file

## The outbox

outbox = Outbox
outbox-lead = A notice for every decision and assignment.
outbox-none = There are no notices here.
outbox-no-mail = No mail server is set, so notices stay here to be read, printed or copied.
notice-subject = Subject
notice-to = To
notice-queued = Written
notice-waiting = Waiting
notice-sent = Sent
notice-failed = Undelivered
notice-unaddressed = No address
notice-cancelled = Cancelled
notice-error = Last failure
notice-due = Next attempt
notice-secret = This notice holds a sign-in link, which only its recipient may read. A new link can be made on the user’s page.
notice-resend = Send it again, or to another address
notices-resend = Send all the failed notices again
notices-resent = Notices to be sent again: { $count }. A failed invitation or password reset needs a new link instead.
notice-resent = It will go with the next mail.
notice-cancel = Do not send it
templates = Wording
templates-languages = Each registrant is written to in its own language. English is also for those whose language has no wording.
template-when = Sent when
template-edited = Reworded
template-body = Text
template-hint = These are filled in: { $names }. A line is left out when all of them in it are empty.
template-reset = Bring back the standard wording
letter-application-received = An application is received
letter-information-asked = A question is asked
letter-application-approved = An application is approved
letter-application-rejected = An application is rejected
letter-application-withdrawn = An application is withdrawn
letter-appeal-received = An appeal is received
letter-block-granted = A block is granted
letter-block-transferred = A block changes hands
letter-numbers-assigned = Numbers are assigned
letter-status-changed = A registrant’s status changes
letter-case-opened = A case is opened
letter-case-closed = A case is closed
letter-metadata-owed = A registrant is reminded of metadata
letter-invitation = Someone is invited
letter-password-reset = A password is reset
letter-application-amended = An application is corrected
letter-payment-awaited = An application waits for payment
letter-granted-on-application = Someone else has applied for a registrant
letter-invoice = An invoice is made
letter-invoice-cancelled = An invoice is cancelled
letter-receipt = An invoice is paid
letter-membership-offered = An account is invited to a further registrant

## Policy

policy = Policy
policy-lead = What the agency suggests and expects. Staff can set it aside, with a reason.
policy-first = A first block
policy-largest = The largest first block
policy-years = Years that a block should last
policy-years-hint = The suggested size follows from this, and from expected and past output.
policy-used = Used before another block, in per cent
policy-used-hint = Of all the numbers that a registrant holds.
policy-reported = Reported before more numbers, in per cent
policy-reported-hint = Of the numbers that a registrant has used.
policy-rules = Who gets numbers
policy-singles = Most single numbers for one registrant
policy-singles-hint = Leave this empty for no limit.
policy-countries = Other countries served
policy-countries-hint = Codes such as LI, with commas between.
policy-imprint = A publication that moves to another imprint needs a new ISBN
policy-fees = Fees
policy-fees-hint = Such as 25 EUR, or empty for none. A fee is recorded as due on approval, where the price list has no price. No money is collected here.
policy-block-fee = A block
policy-single-fee = Single numbers
policy-issn-fee = An ISSN

## Moving in

move-in = Move in from spreadsheets
move-in-lead = Bring in registrants, blocks and numbers from your earlier system. Add the ranges first.
move-in-files = Files
move-in-file-hint = Workbooks, CSV files or a Global Register file. Choose them all at once: up to { $most } files, of { $megabytes } MB together.
failure-too-many-files = At most { $most } files can be sent at once. Join some of them, or use the bookland command, which takes any number.
failure-files-too-large = Together these files are larger than { $megabytes } MB. Zip each of them, or use the bookland command, which takes any size.
move-in-group = Group of bare registrant codes
move-in-group-hint = With 978-951, the code 8901 means the prefix 978-951-8901. For ISMNs, write 979-0.
move-in-complete = The files list every number ever used
move-in-complete-hint = Otherwise a block with no number listed arrives closed, so that none is issued twice.
move-in-map-hint = One to a line, as in name=Förlag.
move-in-columns = Which columns are read
move-in-columns-hint = These, and common English headings such as Publisher and ISBN:
move-in-try = Try it without storing anything
move-in-numbers = Numbers
move-in-filled-registrants = Registrants filled in
move-in-filled-blocks = Blocks filled in
move-in-filled-numbers = Numbers filled in
move-in-opened = Blocks opened
move-in-sound = Everything can be moved in. Nothing has been stored yet; this is what would be added.
move-in-faulty = { $count ->
    [one] One fault needs mending.
   *[other] { $count } faults need mending.
} Nothing has been stored.
move-in-closed = Blocks that arrive closed, since nothing says how far they have been used: { $count }. On each block’s page, enter the highest number used and open it.
move-in-submit = Move it in
move-in-done = It has been moved in. No notices were sent.
move-in-again = Try other files, or other options
move-in-another = Move in more files

## The international level

groups = Groups
groups-lead = For the international level: registration groups, their agencies and their rules.
groups-none = This registry keeps no groups. A national agency needs none.
groups-publish = Download RangeMessage.xml
groups-load = Start from published range data
groups-file = RangeMessage.xml
groups-replace = Replace the groups that are kept here
groups-load-submit = Load the file
groups-loaded = Groups loaded: { $count }.
group = Group
group-hint = Such as 979-14.
group-add = Add a group
group-agency = Country or area
failure-group-exists = This group is kept here already. Open it to change it.
group-rules = Registrant elements
group-rules-add = Registrant elements to add
group-rules-hint = Such as 00-19, 200-699. The digits give their length.
group-resplit = Allow a change to a length that is in use
group-resplit-hint = That moves the hyphens of ISBNs that are already printed.
directory = Directory
directory-lead = Several agencies’ Global Register files, read as one.
directory-none = No agency’s file has been loaded.
directory-load = Load an agency’s file
directory-source = Agency
directory-source-hint = A file takes the place of the last one under the same name.
directory-file = Global Register file
directory-claims = Prefixes and numbers
directory-loaded = Loaded
directory-remove = Remove
directory-done = Prefixes and numbers loaded from { $source }: { $count }.
directory-left-out = Rows left out
directory-doubles = Claimed twice
directory-one = One claim
directory-other = The other
whose = Whose ISBN is this?
whose-lead = Find the publisher that holds a number.
whose-submit = Find the publisher
whose-ours = See the number in this agency’s register
whose-unknown = Neither this agency’s public register nor its directory knows who holds that number.
whose-check = See which country it is from
whose-holds = Holds
whose-source = According to
whose-inactive = No longer active
claim-publisher = a prefix of its own
claim-shared = a block for single numbers
claim-single = a single number
