package main

func Example() {
	main()
	// Output:
	// <?xml version="1.0" encoding="utf-8"?>
	// <Invoice xmlns="urn:example:invoice" version="2.1">
	//   <Number>2026-17</Number>
	//   <Issued>2026-03-02</Issued>
	//   <Line>
	//     <Item>Nuts &amp; bolts</Item>
	//     <Price currency="EUR">19.90</Price>
	//   </Line>
	//   <Total currency="EUR">19.90</Total>
	// </Invoice>
}
