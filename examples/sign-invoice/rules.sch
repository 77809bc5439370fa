<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="tax" uri="urn:example:tax"/>
  <pattern>
    <rule context="tax:Invoice">
      <assert id="NET" test="xs:decimal(tax:Net) eq sum(tax:Line/xs:decimal(tax:Net))">The net total is not the sum of the lines.</assert>
      <assert id="DUE" test="xs:decimal(tax:Due) eq xs:decimal(tax:Net) + xs:decimal(tax:Tax)">The amount due is not the net total plus tax.</assert>
    </rule>
    <rule context="tax:Line">
      <assert id="QUANTITY" test="xs:decimal(tax:Quantity) gt 0">The quantity of <value-of select="tax:Item"/> must be positive.</assert>
    </rule>
  </pattern>
</schema>
