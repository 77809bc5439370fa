package advice

var security = wording{}
