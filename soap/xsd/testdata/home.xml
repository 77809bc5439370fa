<k:home xmlns:k="urn:kinds" xmlns:o="urn:other" xmlns:m="urn:more" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <pet o:ref="k:home"><name>Tom</name></pet>
  <pet xsi:type="k:Dog"><name>Rex</name><weight>INF</weight></pet>
  <pet xsi:type="k:Puppy" weeks="9" m:tag="x"><name>Bo</name><weight>0.1</weight></pet>
  <guest xsi:type="k:Puppy" xsi:nil="true" weeks="3"/>
  <reading>1e21</reading><reading>-INF</reading>
  <k:home><guest xsi:nil="true"/></k:home>
</k:home>
