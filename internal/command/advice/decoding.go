package advice

var decoding = wording{}
