<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261222-000016</MsgId>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261222-000016</InstrId>
        <EndToEndId>P20261222-000016</EndToEndId>
        <TxId>P20261222-000016</TxId>
        <UETR>af2aa668-21a6-41da-8258-169792d1b201</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">81000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-22</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
        <Othr><Id>BETA</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-22</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
