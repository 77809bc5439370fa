<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="inv" uri="urn:example:invoice"/>
  <pattern>
    <rule context="inv:Total">
      <let name="sum" value="sum(../inv:Line/xs:decimal(inv:Price))"/>
      <assert id="SUM" test="xs:decimal(.) eq $sum">
        The total is <value-of select="."/>, but the lines add up to <value-of select="$sum"/>.
      </assert>
    </rule>
  </pattern>
</schema>
