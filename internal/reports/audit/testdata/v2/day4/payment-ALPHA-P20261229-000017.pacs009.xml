<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: ALPHA names no bank for its USD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261229-000017</MsgId>
      <CreDtTm>2026-12-29T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>INDA</SttlmMtd>
        <SttlmAcct><Id><Othr><Id>900000000002</Id></Othr></Id></SttlmAcct>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261229-000017</InstrId>
        <EndToEndId>P20261229-000017</EndToEndId>
        <TxId>P20261229-000017</TxId>
        <UETR>e6a31b65-04f9-4158-8ec0-98c259f52387</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">65000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-29</IntrBkSttlmDt>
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
        <BICFI>ALFXAM20</BICFI>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900010000002</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-29</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
