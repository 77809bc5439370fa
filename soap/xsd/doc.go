// Package xsd holds the values of XML Schema that Go has no type for, and decodes, validates
// and encodes the types that wsdlc generates.
//
// The value types are [Decimal], [Integer], [DateTime], [Date], [Time], [PartialDate],
// [Duration], [QName], [ScopedText], [Nillable] and, for content that the schema leaves open,
// [Any] and [Attr].
//
// A generated package has a [Schema], and an [Element] for each global element. [Wrap] pairs an
// element with its value in a [Document], and [Unwrap] takes the value out again. [ElementOf]
// describes an element of any type under any name. [Document.EncodeTo] writes in a chosen [Format].
// [Records] and [WriteRecords] read and write a document that is too large to hold.
//
// Values work with encoding/json, encoding/xml and database/sql, and [Clone] copies them.
//
// The packages under soap/internal do the work. This one knows nothing of HTTP.
package xsd
