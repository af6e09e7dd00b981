## The front page

home-lead = Check an ISBN, make its barcode, or find out which number you need.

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
barcode-not-a-figure = Write a number, in digits.
barcode-show = Show the barcode
barcode-waiting = Type a number, and its barcode appears here.
barcode-alt = The barcode of { $number }
barcode-size = { $width } × { $height } mm. Printers usually want PDF or EPS.
barcode-download = Download { $format }
barcode-options = Add a price, or change the size

## The API's reference

api-reference = API reference
