## The privacy notice

privacy = Privacy
privacy-lead = Once there is a notice, every applicant must accept it, and the application records which edition that was.
privacy-notice = Privacy notice
privacy-notice-hint = Plain text, with an empty line between paragraphs.
privacy-edition = Edition { $edition }
privacy-accepted = Edition { $edition } was accepted on { $day }.
privacy-keep = How long things are kept
privacy-keep-hint = In days after an application is closed, or empty for good. This also reaches applications that are closed already, and what is erased cannot be brought back.
privacy-keep-documents = Days to keep documents
privacy-keep-applications = Days to keep contact details, answers and messages
privacy-documents-kept = Documents are deleted this many days after an application is closed: { $days }.
privacy-applications-kept = An application’s contact details, answers and messages are erased this many days after it is closed: { $days }.

## Export and erasure

registrant-export = Download all that is held about it
erase = Erase personal details
erase-lead = This removes the contact details, accounts and documents of { $name } everywhere, the history included. Its name, numbers and titles stay. It cannot be undone.
erase-application-lead = This removes the name, contact details, documents and messages of { $name } from this application. An invoice keeps the name. It cannot be undone.
erase-notices = Notices
erase-reason-hint = It is kept in the history, so leave personal details out of it.
erase-submit = Erase them for good
erased = The details are erased.
