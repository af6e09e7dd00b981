<?xml version="1.0" encoding="UTF-8"?>
<!-- Made-up products: every element that a record keeps, then the least that one can have. -->
<ONIXMessage release="3.0" xmlns="http://ns.editeur.org/onix/3.0/reference">
  <Header>
    <Sender><SenderName>Example Press</SenderName></Sender>
    <SentDateTime>20270101</SentDateTime>
  </Header>
  <Product>
    <RecordReference>full</RecordReference>
    <NotificationType>03</NotificationType>
    <RecordSourceType>07</RecordSourceType>
    <RecordSourceName>Example Conversions</RecordSourceName>
    <ProductIdentifier><ProductIDType>15</ProductIDType><IDValue>9789514596933</IDValue></ProductIdentifier>
    <ProductIdentifier><ProductIDType>24</ProductIDType><IDValue>9789514596940</IDValue></ProductIdentifier>
    <ProductIdentifier><ProductIDType>03</ProductIDType><IDValue>9789514596940</IDValue></ProductIdentifier>
    <DescriptiveDetail>
      <ProductComposition>10</ProductComposition>
      <ProductForm>SG</ProductForm>
      <ProductFormDetail>E101</ProductFormDetail>
      <ProductFormFeature>
        <ProductFormFeatureType>09</ProductFormFeatureType>
        <ProductFormFeatureValue>11</ProductFormFeatureValue>
        <ProductFormFeatureDescription>Contents
          can be navigated</ProductFormFeatureDescription>
      </ProductFormFeature>
      <ProductFormDescription>Text &lt;and&gt; sound</ProductFormDescription>
      <Measure><MeasureType>01</MeasureType><Measurement>7.75</Measurement><MeasureUnitCode>in</MeasureUnitCode></Measure>
      <EpubTechnicalProtection>06</EpubTechnicalProtection>
      <EpubUsageConstraint>
        <EpubUsageType>02</EpubUsageType>
        <EpubUsageStatus>02</EpubUsageStatus>
        <EpubUsageLimit><Quantity>0</Quantity><EpubUsageUnit>04</EpubUsageUnit></EpubUsageLimit>
      </EpubUsageConstraint>
      <ProductPart>
        <PrimaryPart/>
        <ProductIdentifier><ProductIDType>15</ProductIDType><IDValue>9789514596957</IDValue></ProductIdentifier>
        <ProductForm>ED</ProductForm>
        <NumberOfCopies>1</NumberOfCopies>
      </ProductPart>
      <ProductPart>
        <ProductForm>AJ</ProductForm>
        <ProductFormDetail>A103</ProductFormDetail>
        <NumberOfItemsOfThisForm>3</NumberOfItemsOfThisForm>
      </ProductPart>
      <Collection>
        <CollectionType>10</CollectionType>
        <CollectionIdentifier><CollectionIDType>02</CollectionIDType><IDValue>1670-4312</IDValue></CollectionIdentifier>
        <TitleDetail>
          <TitleType>01</TitleType>
          <TitleElement><TitleElementLevel>02</TitleElementLevel><PartNumber>12</PartNumber><TitleText>Northern Classics</TitleText></TitleElement>
        </TitleDetail>
      </Collection>
      <TitleDetail>
        <TitleType>10</TitleType>
        <TitleElement><TitleElementLevel>01</TitleElementLevel><TitleText>HEATH SHOEMAKERS 2</TitleText></TitleElement>
      </TitleDetail>
      <TitleDetail>
        <TitleType>01</TitleType>
        <TitleElement>
          <TitleElementLevel>01</TitleElementLevel>
          <PartNumber>2</PartNumber>
          <TitlePrefix>The</TitlePrefix>
          <TitleWithoutPrefix>Heath Shoemakers</TitleWithoutPrefix>
          <Subtitle>Text &amp;amp; Sound</Subtitle>
        </TitleElement>
      </TitleDetail>
      <Contributor>
        <SequenceNumber>2</SequenceNumber>
        <ContributorRole>B06</ContributorRole>
        <ContributorRole>B01</ContributorRole>
        <CorporateName>Example Translators</CorporateName>
      </Contributor>
      <Contributor>
        <SequenceNumber>1</SequenceNumber>
        <ContributorRole>A01</ContributorRole>
        <NameIdentifier><NameIDType>21</NameIDType><IDValue>https://orcid.org/0000-0002-1694-233X</IDValue></NameIdentifier>
        <NamesBeforeKey>Äijä</NamesBeforeKey>
        <KeyNames>Esimerkki</KeyNames>
      </Contributor>
      <EditionType>REV</EditionType>
      <EditionNumber>3</EditionNumber>
      <EditionStatement>3rd, revised edition</EditionStatement>
      <Language><LanguageRole>01</LanguageRole><LanguageCode>eng</LanguageCode></Language>
      <Language><LanguageRole>02</LanguageRole><LanguageCode>fin</LanguageCode></Language>
      <Extent><ExtentType>04</ExtentType><ExtentValue>16</ExtentValue><ExtentUnit>03</ExtentUnit></Extent>
      <Extent><ExtentType>11</ExtentType><ExtentValue>245</ExtentValue><ExtentUnit>03</ExtentUnit></Extent>
    </DescriptiveDetail>
    <PublishingDetail>
      <Imprint><ImprintName>Example Classics</ImprintName></Imprint>
      <Publisher><PublishingRole>02</PublishingRole><PublisherName>Other Press</PublisherName></Publisher>
      <Publisher>
        <PublishingRole>01</PublishingRole>
        <PublisherIdentifier><PublisherIDType>16</PublisherIDType><IDValue>000000012146438X</IDValue></PublisherIdentifier>
        <PublisherName>Example Press</PublisherName>
      </Publisher>
      <CityOfPublication>Helsinki</CityOfPublication>
      <CountryOfPublication>FI</CountryOfPublication>
      <PublishingStatus>04</PublishingStatus>
      <PublishingDate><PublishingDateRole>11</PublishingDateRole><Date dateformat="05">1864</Date></PublishingDate>
      <PublishingDate><PublishingDateRole>01</PublishingDateRole><Date dateformat="01">202003</Date></PublishingDate>
    </PublishingDetail>
    <RelatedMaterial>
      <RelatedProduct>
        <ProductRelationCode>02</ProductRelationCode>
        <ProductIdentifier><ProductIDType>15</ProductIDType><IDValue>9789514596964</IDValue></ProductIdentifier>
      </RelatedProduct>
      <RelatedProduct>
        <ProductRelationCode>13</ProductRelationCode>
        <ProductIdentifier><ProductIDType>02</ProductIDType><IDValue>0571089895</IDValue></ProductIdentifier>
      </RelatedProduct>
    </RelatedMaterial>
  </Product>
  <Product>
    <RecordReference>score</RecordReference>
    <NotificationType>03</NotificationType>
    <ProductIdentifier><ProductIDType>25</ProductIDType><IDValue>9790230671187</IDValue></ProductIdentifier>
    <DescriptiveDetail>
      <ProductComposition>00</ProductComposition>
      <ProductForm>PI</ProductForm>
      <TitleDetail><TitleType>01</TitleType><TitleElement><TitleElementLevel>01</TitleElementLevel><TitleText>Suite</TitleText></TitleElement></TitleDetail>
      <Subject><SubjectSchemeIdentifier>24</SubjectSchemeIdentifier><SubjectSchemeName>Bookland music format</SubjectSchemeName><SubjectCode>vocal-score</SubjectCode></Subject>
    </DescriptiveDetail>
  </Product>
  <Product>
    <RecordReference>serial</RecordReference>
    <NotificationType>03</NotificationType>
    <ProductIdentifier><ProductIDType>34</ProductIDType><IDValue>9770018798008</IDValue></ProductIdentifier>
    <DescriptiveDetail>
      <ProductComposition>00</ProductComposition>
      <ProductForm>EC</ProductForm>
      <TitleDetail><TitleType>01</TitleType><TitleElement><TitleElementLevel>01</TitleElementLevel><TitleText>Example Quarterly</TitleText></TitleElement></TitleDetail>
      <Subject><SubjectSchemeIdentifier>24</SubjectSchemeIdentifier><SubjectSchemeName>Bookland material</SubjectSchemeName><SubjectCode>journal</SubjectCode></Subject>
    </DescriptiveDetail>
  </Product>
  <Product>
    <RecordReference>no publisher</RecordReference>
    <NotificationType>03</NotificationType>
    <ProductIdentifier><ProductIDType>03</ProductIDType><IDValue>9780571242313</IDValue></ProductIdentifier>
    <DescriptiveDetail>
      <ProductComposition>00</ProductComposition>
      <ProductForm>00</ProductForm>
      <TitleDetail><TitleType>01</TitleType><TitleElement><TitleElementLevel>01</TitleElementLevel><TitleText>Writing &#38;amp; in HTML</TitleText></TitleElement></TitleDetail>
    </DescriptiveDetail>
    <PublishingDetail>
      <PublishingDate><PublishingDateRole>01</PublishingDateRole><Date>2199</Date></PublishingDate>
    </PublishingDetail>
  </Product>
</ONIXMessage>
