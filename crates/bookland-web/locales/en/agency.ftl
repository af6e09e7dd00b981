## Words that the agency’s pages share

blocks-of = { $size ->
    [1] Single numbers
   *[other] Blocks of { $shown }
}
so-many-numbers = { $count ->
    [one] 1 number
   *[other] { $shown } numbers
}
administrators-only = Only an administrator can change this.
field-tick-one = Choose at least one.
note = Note
one-a-line = One to a line.
reason = Reason
scheme = Kind of number
view-all = All
pick = Choose { $name }
translations = In other languages
kilobytes = { $count } kB
remark = What is the matter
remark-place = Place
remark-row = row { $row }
remarks-faults = Faults
remarks-warnings = Warnings
remarks-more = And { $count } more.

## The staff’s first page

desk-waiting = To decide
desk-cases = Open cases
desk-fees = Fees due
desk-failed = Undelivered notices
desk-mail-delayed = Mail is delayed, and will be tried again. The cause: { $cause }
desk-next = Next to decide
first-steps = Three steps to your first ISBN
first-range = Add a range
first-range-hint = The prefixes that are yours to give out.
first-registrant = Add a registrant
first-registrant-hint = Or let publishers apply on this site.
first-block = Grant a block
first-block-hint = Then assign its numbers, or invite the publisher to do so.
first-done = Done
first-moving = Have you given out blocks before?
first-moving-link = Bring them in from your spreadsheets

## Ranges

ranges = Ranges
ranges-lead = The numbers that the agency may give out.
ranges-map = Map
range = Range
range-hint = A whole group such as 978-9979, prefixes such as 978-951-8900..978-951-9499, or the first and last of a run of ISMNs or ISSNs.
range-add = Add a range
range-add-submit = Add the range
range-added = { $range } is added.
range-used-through = Highest prefix or ISSN given so far
range-used-through-hint = Write one for each size of block, with commas between. Nothing up to them is given again. They can be raised, but never lowered.
range-given-free = { $given } given, { $free } free
range-run = Numbers
range-close = Give nothing more from this range
range-remove = Remove this unused range
range-conflicts = { $count ->
    [one] The range data now splits one block differently.
   *[other] The range data now splits { $count } blocks differently.
} Nothing has been changed here; take it up with the international agency.
range-conflict-now = Its prefix in the range data
segment-given = Given
segment-skipped = Passed over, or in use elsewhere
segment-free = Free
segment-undefined = Not defined
capacity = What is left
capacity-kind = Supply
capacity-left = Use
capacity-left-of = { $left } of { $total } free
capacity-pace = Given in a year
capacity-runs-out = Runs out
capacity-none = None left
capacity-no-end = Not in sight

## Shared blocks and single numbers

shared-blocks = Shared blocks
shared-blocks-lead = For self-publishers and legal-deposit copies. Each number has a registrant of its own.
shared-blocks-none = There is no shared block yet, so no single number can be given.
shared-blocks-how = A single number is given by approving an application, or from a registrant’s page.
shared-block-add = Set a block aside
shared-block-submit = Set it aside
shared-block-added = { $prefix } is set aside for single numbers.
single = Assign a single number
single-lead = It comes out of one of the agency’s shared blocks.
single-isbn = A book
single-ismn = Printed music
block-list = Download all its numbers

## Registrants

registrant = Registrant
registrants = Registrants
registrants-find = Find a registrant
registrants-search = Name, email address or number
registrants-none = There are no registrants yet.
registrants-no-match = No registrant matches that.
registrant-add = Add a registrant
registrant-add-submit = Add the registrant
registrant-added = { $name } is added.
registrant-alike = It resembles a registrant that is here already. Look at that one first.
registrant-distinct = It is a different registrant: add it all the same
registrant-details = Details
registrant-edit = Edit the details
registrant-inactive = Only an active registrant can take numbers. Those already assigned stay valid.
registrant-see = See
registrant-do = Do
registrant-public = Public page
registrant-old-block = Enter an existing block
own-details = Our details
party-kind = Kind
party-kind-needed = Choose one. It decides whether the address is public.
party-name-fixed = This is the name of the whole site, so only an administrator can change it.
party-publisher = Publisher
party-publisher-hint = A company or another organisation. Its name, address, website and titles will be public.
party-self-publisher = Self-publisher
party-self-publisher-hint = A person who publishes their own work. The name, website and titles will be public, and the address never.
party-intermediary = Intermediary
party-intermediary-hint = A distributor or converter that numbers what its clients have not. Its name, address, website and titles will be public.
party-status = Status
party-active = Active
party-suspended = Suspended
party-ceased = Ceased
party-moved-abroad = Moved abroad
party-contacts = Contacts
party-contacts-hint = Notices go to the first email address. Contacts are never public.
party-contact = Contact person
party-contact-add = Another contact
party-language = Language of notices and invoices
party-role = Role
party-phone = Telephone
party-fax = Fax
party-street = Street address
party-postcode = Postcode
party-city = Town
party-region = Region
party-more = Imprints, former names and identifiers
party-business-id = Business id
party-business-id-hint = The number in a register of companies or taxpayers.
party-reference = Id in the earlier system
duplicates = This may be a registrant that you know
likeness-same-identifier = the same identifier
likeness-same-name = the same name
likeness-same-email = the same email address
likeness-same-website = the same website
likeness-similar-name = a similar name
status-change = Change the status
status-change-submit = Change it
standing = Use of { $scheme }s
standing-used = Used
standing-last-year = In the last year
standing-left = Left
standing-singles = Single numbers
standing-unreported = Without a record
standing-incomplete = Incomplete records
standing-silent = Blocks never heard of
grant = Grant a block
grant-further = Grant another block
grant-size = Size
grant-size-suggested = As the policy suggests
grant-more = A particular prefix or imprint
grant-prefix = Prefix
grant-prefix-hint = Instead of the next free one.
grant-submit = Grant the block
granted = { $prefix } is granted, with { $size }.
owing = Owing metadata
owing-lead = Registrants that have used numbers without saying enough about them.
owing-none = Nobody owes metadata.
remind = Remind
reminded = A reminder to { $name } is in the outbox.
remind-ticked = Remind those ticked
remind-all = Remind everyone who owes
reminded-on = Last reminded
reminded-several = Reminders put in the outbox: { $count }.
reminded-not = Registrant { $id }: { $cause }
merge = Merge into another entry
merge-lead = If { $name } was entered twice, choose the entry that is to stay. For a sale, record a take-over instead.
merge-goes = This entry goes
merge-stays = This entry stays
merge-warning = A merge cannot be undone. The entry that stays also gets the other’s names, contacts and any details that it lacks.
merge-submit = Merge them
merged = { $name } is merged into this entry.
merged-into = This entry has been merged into
taken-over-by = Taken over by
take-over = Record a take-over
take-over-lead = Whole blocks pass from { $name } to the buyer, with their titles and history.
take-over-search = The buyer’s name
take-over-to = Buyer
take-over-extent = What passes
take-over-everything = Everything
take-over-everything-hint = Single numbers and serials too. The seller is marked as ceased, and its open applications are withdrawn.
take-over-some = Only the blocks ticked below
take-over-some-hint = An imprint or a division changes hands.
take-over-unclear = Some blocks are ticked. Untick them, or choose that only they pass.
take-over-reason-hint = What happened, and how you know. It is kept in the history.
take-over-submit = Record the take-over
taken-over = The take-over is recorded. Blocks that passed: { $blocks }. Single numbers: { $singles }.

## Serials

serials = Serials
serials-lead = Each medium of a serial has an ISSN of its own.
serials-none = There are no serials yet.
serials-search = Title, publisher or ISSN
serials-no-match = No serial matches that.
serials-marc = Download MARC
serial-add = Add a serial
serial-add-submit = Add the serial
serial-apply = Apply for an ISSN
serial-edit = Edit the serial
serial-issns = ISSNs
serial-media = Media
serial-medium = Medium
serial-medium-add = Add a medium
serial-medium-submit = Add the medium
serial-known = Its ISSN
serial-known-hint = Only if it has one already.
serial-has-issns = Its ISSNs
serial-has-issns-hint = Only if it has them already: in the order of the media, with commas between.
serial-continue = Record a change of title
serial-continue-hint = A major change ends this serial, and its successor gets new ISSNs.
serial-continue-submit = Give it new ISSNs
serial-new-title = New title
serial-correction = Why the title was wrong
serial-correction-hint = Needed to correct the title. A serial that changes its title needs new ISSNs instead.
serial-qualifier = Qualifier
serial-qualifier-hint = What tells it from serials of the same title, such as its town.
serial-started = First issue
serial-ended = Last issue
serial-has-ended = Ended
serial-website = The serial’s website
serial-volumes = Volumes
serial-links = Related serials
serial-links-hint = Clear an ISSN to remove its link. A title is needed only for a serial that is not in this register.
serial-relation = This serial
serial-link-issn = ISSN
serial-link-title = Its title
serial-continues = Continues
serial-continued-by = Is continued by
serial-supplement-to = Is a supplement to
serial-has-supplement = Has the supplement
serial-subseries-of = Is a subseries of
serial-has-subseries = Has the subseries
serial-frequency = Frequency
serial-daily = Daily
serial-weekly = Weekly
serial-fortnightly = Every two weeks
serial-monthly = Monthly
serial-bimonthly = Every two months
serial-quarterly = Quarterly
serial-three-a-year = Three times a year
serial-twice-a-year = Twice a year
serial-annual = Once a year
serial-biennial = Every two years
serial-continuous = Updated continuously
serial-irregular = Irregular
