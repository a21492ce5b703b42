<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261229-000016</MsgId>
      <CreDtTm>2026-12-29T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>CLRG</SttlmMtd>
        <ClrSys><Cd>XYZ</Cd></ClrSys>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261229-000016</InstrId>
        <EndToEndId>P20261229-000016</EndToEndId>
        <TxId>P20261229-000016</TxId>
        <UETR>3d6a91df-d415-4b9f-aaa3-ada1a8cfbad5</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">74715000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-29</IntrBkSttlmDt>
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
      <RmtInf><Ustrd>FX settlement, 2026-12-29</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
