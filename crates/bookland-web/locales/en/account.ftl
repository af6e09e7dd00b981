## Setting up

set-up = Welcome to Bookland
set-up-lead = Say whose registry this is, and make its first account.
set-up-lead-account = Make the first account of { $name }.
set-up-registry = The registry
set-up-kind = Who will use it?
set-up-kind-publisher = A publisher
set-up-kind-publisher-hint = You hold blocks of numbers, and assign them to your own titles.
set-up-kind-agency = An agency
set-up-kind-agency-hint = You give blocks and single numbers to publishers.
set-up-organisation = Name of the publisher or agency
set-up-account = Your account
set-up-submit = Create the registry
set-up-done = Your registry is ready.
your-name = Your name

## Signing in

sign-in = Sign in
sign-in-unsaved = Your session had ended, so that form was not saved. Sign in, then go back to it and send it again.
sign-out = Sign out
signed-out = You have signed out.
password = Password
password-new = New password
password-current = Current password
password-hint = At least { $least } characters. A few words in a row are strong and easy to remember.
password-forgotten = Forgotten your password?
password-forgotten-lead = We will send you a link at which to choose a new one.
password-forgotten-no-mail = This server does not send mail. Ask an administrator for a link at which to choose a new password. An administrator can get one with the command “bookland user link”.
password-forgotten-submit = Send the link
password-forgotten-sent = If { $email } has an account, a link is on its way. It works for two hours.
password-choose = Choose a password
password-choose-lead = This is for { $name }’s account at { $site }.
password-choose-submit = Save and sign in
password-saved = Your password is saved, and you are signed out everywhere else.
password-change = Change the password
provider-sign-in = Sign in with { $name }
provider-stale = That sign-in took too long, or was begun in another browser. Start it again.
provider-refused = { $name } did not sign you in.

## A second factor

code = Code
code-enter = Enter your code
code-hint = The six digits that your authenticator app shows, or one of your recovery codes.
code-first-hint = The six digits that the app now shows.
second-factor = Second factor
second-factor-off = With a second factor, signing in also takes a code from an app on your phone.
second-factor-on = Signing in takes a code from your app. Recovery codes left: { $count }.
second-factor-set-up = Set up a second factor
second-factor-needed = Staff here must have a second factor. Set one up to go on.
second-factor-scan = Scan this picture with an authenticator app, or type the key into the app.
second-factor-submit = Turn it on
second-factor-remove = Remove the second factor
second-factor-removed = The second factor is removed.
recovery-codes = Your recovery codes
recovery-codes-lead = Each lets you in once if you lose your app. Keep them somewhere safe: they are shown only now.
recovery-codes-kept = I have kept them

## Working for several registrants

memberships = Works for
memberships-hint = This account works for several registrants. Each can set only its role there.
membership-end = No longer works here
acting-for = For { $name }
acting-current = Working for it now
acting-switch = Switch to { $name }
acting-now = You are now working for { $name }.
membership-join = Work for { $name }
membership-join-lead = You keep your account, and switch between your registrants on its page. Your role there: { $role }.
membership-join-submit = Accept the invitation

## One's own account

account = Account
account-details = Your details
role = Role
role-editor = Editor
role-editor-hint = Assigns numbers and edits titles.
role-owner = Owner
role-owner-hint = Also manages the publisher’s blocks and colleagues.
role-staff = Agency staff
role-staff-hint = Decides applications, and works for any publisher.
role-administrator = Administrator
role-administrator-hint = Can do everything, including settings and all accounts.

## Colleagues

colleagues = Colleagues
users = Accounts
users-search = Name, email address or publisher
users-none = No account matches.
user-invited = Invited
user-active = Active
user-disabled = Disabled
user-since = Added
user-invite = Invite someone
user-invite-lead = They get a link at which to choose their own password.
user-invite-publisher-hint = To invite one of a publisher’s people, start from that publisher’s page.
user-invite-submit = Invite
user-link = A link for { $name }
user-link-mailed = It is queued for { $email }, and the mail server may still refuse it. You can also pass it on yourself.
user-link-follow = See the account of { $name }, and whether an invitation has gone
invitation-sent = The mail server has accepted the invitation to { $email }.
invitation-waiting = The invitation to { $email } is waiting to be sent.
invitation-delayed = The invitation to { $email } has not gone yet, and will be tried again: { $cause }
invitation-refused = The invitation to { $email } was refused: { $cause }. If you mend the address, a new one is sent.
invitation-unmailed = No invitation has been mailed to { $email }. Make a new link below, and pass it on yourself.
user-link-unmailed = This server does not send mail, so pass the link on yourself. It is shown only now.
user-link-offer = This address has an account already. Its user signs in, and then opens this link to accept.
user-link-expiry = It works once, until
user-link-invitation = Make a new invitation link
user-link-reset = Make a password link
user-access = Access
user-access-hint = A disabled account cannot sign in, and its tokens stop working. Its history stays.
user-disable = Disable the account
user-enable = Enable the account

## Tokens

tokens = API tokens
tokens-lead = A token lets a program act as you, through the API.
token-new = New token
token-name = What is it for?
token-name-hint = The history shows this beside your name, such as “Web shop”.
token-scope = What may it do?
token-scope-short = May
scope-read = Read
scope-read-hint = See what you can see, and change nothing.
scope-write = Read and write
scope-write-hint = Also assign numbers and change records.
scope-manage = Manage
scope-manage-hint = Also change blocks, accounts, tokens and settings, if you may.
token-life = How long does it last?
token-days = { $days } days
token-no-end = Until it is revoked
token-create = Create the token
token-created = Your new token
token-created-lead = Copy it now. It is not stored, so it cannot be shown again.
token-try = Try it
token-used = Last used
token-unused = Never
token-expires = Expires
token-expired = Expired
token-revoke = Revoke
token-revoked = The token “{ $name }” no longer works.

## Settings

settings = Settings
settings-general = General
settings-name-hint = It heads every page. Records keep the name that they were given.
settings-register = Open the register to the public
settings-register-hint = Anyone can then search the numbers and their titles. Titles that are kept out of view until publication, contact persons and self-publishers’ addresses are never shown.
settings-second-factor = Staff and administrators need a second factor
settings-second-factor-hint = Whoever has none must set one up before they see another page. That goes for you too.
settings-logo = Logo
settings-logo-current = The present logo
settings-logo-file = Picture
settings-logo-hint = PNG, JPEG, WebP or SVG, of at most { $kilobytes } kB. It stands beside the name.
settings-logo-submit = Use this logo
settings-logo-remove = Remove the logo
