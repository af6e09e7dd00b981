## The price list

price = Price
prices = Prices
prices-hint = Write a price such as 25 EUR for each size of block. A quantity of 1 is the price of each single number or ISSN. Empty a price to remove it.
price-list = Prices
price-list-lead = Once there is a price, each approval that costs something makes a numbered invoice.
price-tax-rate = Tax, in per cent
price-tax-included = The prices have the tax in them
price-seller = The agency’s details
price-seller-hint = They stand under its name on an invoice: its address and tax number.
price-days = Days to pay
price-first-invoice = Lowest invoice number
price-pay-first = Give no numbers before payment
price-pay-first-hint = An approved application then waits until its payment is recorded.

## Invoices and receipts

invoices = Invoices
invoices-none = There are no invoices here.
invoices-due-in-all = Due in all: { $sum }
invoices-export = Export for the accounts
invoice = Invoice
invoice-number = Invoice { $number }
invoice-to = Customer
invoice-issued-on = Date
invoice-due-on = Due on
invoice-application = Application
invoice-quantity = Quantity
invoice-tax = Tax at { $rate }%
invoice-total = Total
invoice-instructions = How to pay
invoice-instructions-hint = Such as the bank account, and what to write with the payment.
invoice-reference = Payment reference
invoice-due = Due
invoice-overdue = Overdue
invoice-paid = Paid
invoice-cancelled = Cancelled
invoice-is-cancelled = This invoice is cancelled, and nothing is to be paid on it.
invoice-cancel = Cancel the invoice
invoice-cancel-hint = Numbers that have been given stay. An application that waits for this payment waits for a decision again, and its applicant can read the reason.
invoice-recorded = The payment is recorded, and the receipt is in the outbox.
receipt = Receipt
receipt-number = Receipt { $number }
