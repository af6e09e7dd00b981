### Bookland's pages, in Fluent (https://projectfluent.org).
### To translate them, save this text as TAG.ftl (fi.ftl, pt-BR.ftl) and change what follows each
### equals sign, except the { $names } in braces. A message that is left out stays in English.

language-name = English
thousands-separator = ,

## The frame

title-problem = Problem:
nav-skip = Skip to the content
nav-main = Main
nav-menu = Menu
nav-views = Views
nav-pages = Pages
nav-agency = Agency
nav-catalogue = Catalogue
nav-tools = Tools
nav-manage = Manage
page-first = First page
page-next = Next page
go-home = Go to the home page
colophon = Runs on Bookland { $version }

## Words that many pages share

actions = Actions
cancel = Cancel
copied = Copied
copy = Copy
country = Country
country-choose = Choose a country
email = Email address
form = Form
name = Name
number = Number
optional = (optional)
print = Print
publisher = Publisher
save = Save
saved = Saved.
search = Search
state = State
title = Title

## Forms

problems-heading = That could not be done
field-required = This is needed.
field-figure = Write a number, in digits.
field-whole-number = Write a whole number, in digits.
field-changed-meanwhile = Someone else has changed this to “{ $value }”. Saving replaces that.
field-file-needed = Choose a file.

## Failures

failure-title = That did not work
failure-title-not-found = Not found
failure-title-forbidden = Not allowed
failure-title-internal = Something went wrong
failure-title-not-set-up = Not set up yet
failure-title-later = Try again in a moment
failure-busy = The registry is busy with other work, so this was not done. Try again in a moment.
failure-database-unreachable = The database does not answer. If you were changing something, it may or may not have been saved: look before you try again.
failure-exists = It exists already, and the header If-None-Match asks that it be left as it is.
failure-not-found = There is nothing at this address. Check its spelling.
failure-forbidden = Your account may not do this. Ask whoever invited you if you need to.
failure-sign-in-needed = Sign in to do this, or send an API token as “Authorization: Bearer TOKEN”.
failure-bad-token = This token is not known here, has expired or has been revoked.
failure-internal = The server could not finish this, and its log says why. Try again in a moment.
failure-not-set-up = Open the set-up link that “bookland serve” printed when it started.
failure-wrong-method = This address does not take that method.
failure-form-expired = The page had been open too long, or cookies are turned off. Nothing was changed: send the form again.
failure-foreign-form = This form was sent from another site, so nothing was changed.
failure-broken-request = The request broke off before its end. Send it again.
failure-request-too-large = This is more text than one request may hold, which is 2 MB.
failure-too-many-parts = This request holds more than 20,000 objects and lists, which is the most that one may.
failure-file-too-large = This file is larger than { $megabytes } MB. Zip it, or use the bookland command, which takes any size.
failure-document-too-large = A document may take { $megabytes } MB at most. Scan it at a lower resolution.
failure-provider-failed = Signing in at the provider did not work, and the server’s log says why. Try again, or sign in with a password.
failure-json-needed = Send JSON, with the header “Content-Type: application/json”.
failure-version-needed = Send the version that you read, in the header If-Match.
failure-metrics-private = Metrics are for this machine, or for a token of the staff’s.
failure-unknown-parameter = This route has no such parameter. Check its spelling in the reference, at /api.
failure-unknown-member = This request has no such member. Check its spelling in the reference, at /api.
api-one-of = Write one of: { $words }.
api-bad-limit = The limit runs from 1 to { $most }.

## A form that is sent again

repeat-title = This was sent already
repeat-same = This form has gone through once with the same values, so nothing more was done.
repeat-changed = This form has gone through once already, with other values, and that still stands. Send this only if you want it as well.
repeat-unsure = This form was sent before, and it is not known whether that went through. Look for its result before you send it again.
repeat-secret = A token or a link is shown only once. If you have lost it, revoke it or make a new one.
repeat-result = See the result
repeat-send = Send it as a new one
