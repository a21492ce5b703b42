<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: the exchange has no JPY account (accounts) -->
  <!-- CHECK: the exchange names no bank for its JPY account (banks), so the order is addressed to the payee's side -->
  <!-- CHECK: GAMMA has no JPY account (accounts) -->
  <!-- CHECK: GAMMA names no bank for its JPY account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261228-000015</MsgId>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>INDA</SttlmMtd>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261228-000015</InstrId>
        <EndToEndId>P20261228-000015</EndToEndId>
        <TxId>P20261228-000015</TxId>
        <UETR>f0dacb53-95a3-42fb-84e4-9bae843ef9e6</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="JPY">7000</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-28</IntrBkSttlmDt>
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
      <Cdtr><FinInstnId>
        <Nm>Gamma Securities</Nm>
        <PstlAdr>
          <StrtNm>1 Example Street</StrtNm>
          <TwnNm>Gyumri</TwnNm>
          <Ctry>AM</Ctry>
        </PstlAdr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-28</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
