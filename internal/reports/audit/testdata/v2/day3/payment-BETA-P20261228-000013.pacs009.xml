<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: BETA has no AMD account (accounts) -->
  <!-- CHECK: BETA has no BIC (bic) and no address (town, country) -->
  <!-- CHECK: BETA names no bank for its AMD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261228-000013</MsgId>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>CLRG</SttlmMtd>
        <ClrSys><Cd>XYZ</Cd></ClrSys>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261228-000013</InstrId>
        <EndToEndId>P20261228-000013</EndToEndId>
        <TxId>P20261228-000013</TxId>
        <UETR>f1430cf7-af00-41ee-bfb7-55ee2843536f</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">12000000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-28</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></Dbtr>
      <DbtrAcct><Id><Othr><Id>900000000001</Id></Othr></Id></DbtrAcct>
      <Cdtr><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-28</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
