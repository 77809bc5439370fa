<kinds xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <sizes>1 2</sizes>
  <hashes>CAFE 00</hashes>
  <count>1</count>
  <count xsi:nil="true"/>
  <count>3</count>
  <since xsi:nil="true"/>
  <base><day>---01</day></base>
  <base xsi:nil="true"/>
  <base xsi:type="Derived" extra="e"><day>---02</day><ratio>INF</ratio></base>
  <price unit="a b">1.50</price>
  <price unit="c" xsi:nil="true"/>
  <yes>true</yes>
  <raw><any>thing</any></raw>
  <yes>false</yes>
  <prose>a <b>bold</b> word</prose>
</kinds>
