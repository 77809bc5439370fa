<?php
// Calls the shop and the library with SoapClient, and prints what comes back. Usage: php_client.php BASE-URL

const LIBRARY = __DIR__ . '/../../lab/interop/library';
$base = $argv[1];

function show(...$values)
{
    echo implode(' ', array_map(fn ($value) => is_string($value) ? $value : json_encode($value, JSON_UNESCAPED_UNICODE), $values)), "\n";
}

foreach ([SOAP_1_1, SOAP_1_2] as $version) {
    $shop = new SoapClient("$base/shop?wsdl", ['soap_version' => $version]);
    $line = (object) ['sku' => 'ABC-1', 'quantity' => 2];
    $order = ['customer' => 'Zoë <&>', 'line' => [$line, $line]]; // one object twice becomes id and href
    $session = new SoapHeader('urn:example:shop', 'Session', ['id' => 's']);
    show('order', $shop->__soapCall('PlaceOrder', [$order], null, $session, $headers), $headers);
    try {
        $shop->PlaceOrder(['customer' => 'c', 'line' => ['sku' => 'ABC-1', 'quantity' => 11]]);
    } catch (SoapFault $fault) {
        show('fault', $fault->faultcode, $fault->faultstring, $fault->detail);
    }
    show('bytes', bin2hex($shop->Echo(['name' => 'n', 'data' => "\x00\xff"])->data));
}

$catalog = new SoapClient(LIBRARY . '/catalog.wsdl', ['location' => "$base/catalog"]);
$author = (object) ['name' => 'Zoë <&>'];
$book = fn ($title, $chapters) => (object) [
    'title' => $title, 'author' => $author, 'price' => '12.50', 'added' => '2024-03-09T14:05:00Z',
    'lent' => true, 'cover' => 'PNG', 'chapters' => $chapters, 'note' => null,
];
foreach ($catalog->shelve('A', [$book('one', [1, 2]), $book('two', [])]) as $shelved) {
    show('book', $shelved);
}
try {
    $catalog->shelve('A', array_fill(0, 3, $book('one', [])));
} catch (SoapFault $fault) {
    show('fault', $fault->faultstring, $fault->detail->fault->enc_stype, $fault->detail->fault->enc_value);
}

$loans = new SoapClient(LIBRARY . '/loans.wsdl', ['location' => "$base/loans"]);
show('loan', $loans->Lend(['taken' => '2024-03-09 14:05:00', 'due' => '0000-00-00', 'since' => '20240309']));
