## Blocks

blocks = Blocks
blocks-lead = The numbers that you hold, and how many are left.
blocks-none = Start with the prefix that your ISBN agency gave you.
block = Block
block-add = Add a block
block-add-submit = Add the block
block-added = { $prefix } is added. Give its next number to a title.
block-prefix = Prefix
block-prefix-hint = As the agency gave it, such as 978-1-7384210. You can also write one number, or FIRST..LAST.
block-used-through = Highest number used so far
block-used-through-hint = Bookland goes on from the one after it. Leave this empty if the block is new.
block-used = Used
block-left = Left
block-next = Next number

## Assigning

assign = Assign ISBNs
assign-lead = Each form of a title gets a number of its own.
assign-subtitle = Subtitle
assign-author = Author
assign-forms = Forms
assign-forms-needed = Choose at least one form.
assign-language = Language
assign-language-hint = Such as English or fi.
assign-date = Publication date
assign-date-hint = Such as 2027-03-01, or only the year.
assign-submit = Assign
assigned = Assigned: { $numbers }.

## Numbers

numbers = Titles
numbers-none = No number has been assigned yet.
