package advice

var transport = wording{}
