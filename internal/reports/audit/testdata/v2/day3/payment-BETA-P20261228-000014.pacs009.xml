<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: BETA has no USD account (accounts) -->
  <!-- CHECK: BETA has no BIC (bic) and no address (town, country) -->
  <!-- CHECK: BETA names no bank for its USD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261228-000014</MsgId>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>INDA</SttlmMtd>
        <SttlmAcct><Id><Othr><Id>900000000002</Id></Othr></Id></SttlmAcct>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261228-000014</InstrId>
        <EndToEndId>P20261228-000014</EndToEndId>
        <TxId>P20261228-000014</TxId>
        <UETR>a7925904-2773-49a6-ac93-6b9a1a015373</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">44000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-28</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <BICFI>NOSTUS33</BICFI>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></Dbtr>
      <DbtrAcct><Id><Othr><Id>900000000002</Id></Othr></Id></DbtrAcct>
      <Cdtr><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-28</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
