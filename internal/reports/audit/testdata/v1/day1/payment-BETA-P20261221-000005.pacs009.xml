<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261221-000005</MsgId>
      <CreDtTm>2026-12-21T15:05:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261221-000005</InstrId>
        <EndToEndId>P20261221-000005</EndToEndId>
        <TxId>P20261221-000005</TxId>
        <UETR>83cc5592-9e9c-480a-bad3-03b3d42f8f0e</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">24000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-21</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
        <Othr><Id>BETA</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-21</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
