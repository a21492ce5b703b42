<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261221-000003</MsgId>
      <CreDtTm>2026-12-21T15:05:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261221-000003</InstrId>
        <EndToEndId>P20261221-000003</EndToEndId>
        <TxId>P20261221-000003</TxId>
        <UETR>e05b2557-e906-47e4-9f07-b2791d43f537</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">14000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-21</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
        <Nm>«Ալֆա օրինակ բանկ» ՓԲԸ</Nm>
        <Othr><Id>ALPHA</Id></Othr>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900010000002</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-21</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
