<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261222-000010</MsgId>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261222-000010</InstrId>
        <EndToEndId>P20261222-000010</EndToEndId>
        <TxId>P20261222-000010</TxId>
        <UETR>e65a6aec-88af-44d3-8eb6-655a49a35501</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="JPY">5000</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-22</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
        <Nm>«Ալֆա օրինակ բանկ» ՓԲԸ</Nm>
        <Othr><Id>ALPHA</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-22</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
