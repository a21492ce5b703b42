<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261223-000021</MsgId>
      <CreDtTm>2026-12-23T00:00:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261223-000021</InstrId>
        <EndToEndId>P20261223-000021</EndToEndId>
        <TxId>P20261223-000021</TxId>
        <UETR>7dd32bb8-f554-47c5-bee8-877f34b8bc8b</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">215005.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-23</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
        <Othr><Id>BETA</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-23</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
