package advice

var logins = wording{}
