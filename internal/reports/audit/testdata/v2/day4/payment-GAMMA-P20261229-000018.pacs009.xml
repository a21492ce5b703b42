<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: GAMMA names no bank for its AMD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261229-000018</MsgId>
      <CreDtTm>2026-12-29T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>CLRG</SttlmMtd>
        <ClrSys><Cd>XYZ</Cd></ClrSys>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261229-000018</InstrId>
        <EndToEndId>P20261229-000018</EndToEndId>
        <TxId>P20261229-000018</TxId>
        <UETR>adb6c545-1dfb-4951-9c19-a8ffdb176c26</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">25285000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-29</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <Nm>Gamma Securities</Nm>
        <PstlAdr>
          <StrtNm>1 Example Street</StrtNm>
          <TwnNm>Gyumri</TwnNm>
          <Ctry>AM</Ctry>
        </PstlAdr>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></Dbtr>
      <DbtrAcct><Id><Othr><Id>900000000001</Id></Othr></Id></DbtrAcct>
      <Cdtr><FinInstnId>
        <Nm>Gamma Securities</Nm>
        <PstlAdr>
          <StrtNm>1 Example Street</StrtNm>
          <TwnNm>Gyumri</TwnNm>
          <Ctry>AM</Ctry>
        </PstlAdr>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900030000001</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-29</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
