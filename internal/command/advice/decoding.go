package advice

// decoding is empty, since no flag raises a limit or sets a mender.
var decoding = wording{}
