<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: GAMMA has no USD account (accounts) -->
  <!-- CHECK: GAMMA names no bank for its USD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261229-000019</MsgId>
      <CreDtTm>2026-12-29T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>INDA</SttlmMtd>
        <SttlmAcct><Id><Othr><Id>900000000002</Id></Othr></Id></SttlmAcct>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261229-000019</InstrId>
        <EndToEndId>P20261229-000019</EndToEndId>
        <TxId>P20261229-000019</TxId>
        <UETR>a4308fbb-7bf4-4298-8b04-5e090a8816d9</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">435000.00</IntrBkSttlmAmt>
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
        <Nm>Gamma Securities</Nm>
        <PstlAdr>
          <StrtNm>1 Example Street</StrtNm>
          <TwnNm>Gyumri</TwnNm>
          <Ctry>AM</Ctry>
        </PstlAdr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-29</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
