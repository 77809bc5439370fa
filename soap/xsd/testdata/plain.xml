<k:plain xmlns:k="urn:kinds" xmlns:o="urn:other" xmlns:xs="http://www.w3.org/2001/XMLSchema"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" tags="a b" kind="local" k:lang="en">
  <text> a &lt; b &amp; "c" ]]&gt;&#13;
 é </text>
  <flag>false</flag>
  <count>18446744073709551615</count>
  <octet>1</octet><octet>255</octet>
  <gap xsi:nil="true"/><gap>3</gap>
  <remark xsi:nil="true"/>
  <price>19.90</price><price xsi:nil="true" why="unknown"/><price xsi:nil="true"/>
  <code>007</code>
  <at>2024-02-29T12:00:00.1234567891</at>
  <month>2024-02</month>
  <data/>
  <digest>00FF</digest>
  <colour>red</colour>
  <heat>-INF</heat>
  <sizes/>
  <k:role>o:admin</k:role><k:role>guest</k:role>
  <k:roles>o:a b</k:roles>
  <k:either>o:named</k:either>
  <prose><em>all</em><em>marked</em></prose>
  <value xsi:type="xs:QName">o:raw</value>
  <ride>bus</ride><walk>2</walk>
  <o:extra o:ref="k:plain"><o:in/><o:in>xs:int</o:in></o:extra>
</k:plain>
