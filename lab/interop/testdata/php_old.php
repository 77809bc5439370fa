<?php
// Calls the shop at the given URL with a stock SoapClient, which knows nothing of WS-Addressing.
$shop = new SoapClient("$argv[1]?wsdl", ['soap_version' => SOAP_1_2, 'location' => $argv[1]]);
try {
    echo $shop->PlaceOrder(['customer' => 'c'])->status, "\n";
} catch (SoapFault $fault) {
    echo $fault->faultstring, "\n";
}
