<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261228-000011</MsgId>
      <CreDtTm>2026-12-28T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>CLRG</SttlmMtd>
        <ClrSys><Cd>XYZ</Cd></ClrSys>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261228-000011</InstrId>
        <EndToEndId>P20261228-000011</EndToEndId>
        <TxId>P20261228-000011</TxId>
        <UETR>3f7c13c5-c6cb-4455-9c81-855a3d3cd23d</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">194490000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-28</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <BICFI>LUMXAM20</BICFI>
      </FinInstnId></Dbtr>
      <DbtrAcct><Id><Othr><Id>900000000001</Id></Othr></Id></DbtrAcct>
      <Cdtr><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900010000001</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-28</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
