<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261222-000018</MsgId>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261222-000018</InstrId>
        <EndToEndId>P20261222-000018</EndToEndId>
        <TxId>P20261222-000018</TxId>
        <UETR>a6175c33-fc58-4aa3-b7f1-16879e69c43f</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">87000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-22</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>GAMXAM20</BICFI>
        <Nm>Gamma Example Securities</Nm>
        <Othr><Id>GAMMA</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-22</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
