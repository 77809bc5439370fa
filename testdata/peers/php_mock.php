<?php
// Calls a mock of the shop with PHP's SoapClient, and prints what comes back. The argument is the mock's URL.

foreach (["11" => SOAP_1_1, "12" => SOAP_1_2] as $version => $constant) {
    $shop = new SoapClient($argv[1] . "?wsdl", ["soap_version" => $constant, "cache_wsdl" => WSDL_CACHE_NONE]);
    $order = ["customer" => "c", "line" => [["sku" => "ABC-1", "quantity" => 2]]];
    $session = new SoapHeader("urn:example:shop", "Session", ["id" => "s"]);
    $receipt = $shop->__soapCall("PlaceOrder", [$order], null, $session, $headers);
    echo "$version sample $receipt->status $receipt->due {$headers['Trace']->hop}\n";
    echo "$version file {$shop->Ship(1)}\n";
    echo "$version rpc {$shop->Divide(7, 2)['quotient']}\n";
    try {
        $shop->PlaceOrder(["customer" => "c", "line" => [["sku" => "wrong", "quantity" => 2]]]);
    } catch (SoapFault $fault) {
        echo "$version refused ", str_contains($fault->getMessage(), "/line[1]/sku") ? "True" : "False", "\n";
    }
}
