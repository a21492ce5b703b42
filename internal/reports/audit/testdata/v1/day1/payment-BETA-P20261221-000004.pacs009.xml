<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261221-000004</MsgId>
      <CreDtTm>2026-12-21T15:05:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261221-000004</InstrId>
        <EndToEndId>P20261221-000004</EndToEndId>
        <TxId>P20261221-000004</TxId>
        <UETR>5d50afc4-fe64-4d79-a950-4f4c4fbc51cc</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">3402790.00</IntrBkSttlmAmt>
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
