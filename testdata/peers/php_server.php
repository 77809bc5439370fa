<?php
// Serves the shop and the library with SoapServer. It is the router of: php -S 127.0.0.1:0

const TESTKIT = __DIR__ . '/../../internal/testkit';

class Shop
{
    private $session;

    public function Session($header)
    {
        $this->session = $header->id;
    }

    public function PlaceOrder($order)
    {
        $items = 0;
        foreach ($order->line as $line) {
            if ($line->quantity > 10) {
                throw new SoapFault('Client', 'out of stock', null, ['sku' => $line->sku, 'available' => 10], 'OutOfStock');
            }
            $items += $line->quantity;
        }
        $customer = "$order->customer {$order->payment->holder} $this->session";
        return ['customer' => $customer, 'items' => $items, 'status' => 'open'];
    }

    public function Echo($file)
    {
        return $file;
    }
}

class Library
{
    public function shelve($shelf, $books)
    {
        if (count($books) > 2) {
            throw new SoapFault('Client', 'the shelf is full', null, (object) ['shelf' => $shelf, 'room' => 2], 'ShelfFull');
        }
        if ($books) {
            $books[1]->author = $books[0]->author; // one object twice becomes id and href
        }
        return array_reverse($books);
    }

    // Lend answers as an application does that passes on rows from MySQL.
    public function Lend($loan)
    {
        $reader = (object) ['name' => 'Ann'];
        return [
            'title' => $loan->title,
            'taken' => '2024-03-09 14:05:00',
            'due' => '0000-00-00',
            'term' => '336:00:00',
            'weight' => INF,
            'reader' => [$reader, $reader],
        ];
    }
}

$path = parse_url($_SERVER['REQUEST_URI'], PHP_URL_PATH);
if (isset($_GET['noisy'])) {
    ini_set('display_errors', '1');
    ini_set('html_errors', '1');
    ob_start();
    trigger_error('a & b are <deprecated>', E_USER_DEPRECATED);
    $notice = ob_get_clean();
    ini_set('display_errors', '0');
}
$server = new SoapServer(
    $path == '/shop' ? TESTKIT . '/shop/shop.wsdl' : __DIR__ . "/../../lab/interop/library$path.wsdl",
    ['features' => SOAP_SINGLE_ELEMENT_ARRAYS]
);
$server->setClass($path == '/shop' ? Shop::class : Library::class);
ob_start();
$server->handle();
$envelope = ob_get_clean();
header_remove('Content-Length');
echo $notice ?? '', $envelope;
