<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261221-000001</MsgId>
      <CreDtTm>2026-12-21T12:15:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261221-000001</InstrId>
        <EndToEndId>P20261221-000001</EndToEndId>
        <TxId>P20261221-000001</TxId>
        <UETR>ec36198d-45df-4d80-a4fc-e204feef4aa7</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">1000000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-21</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>Gamma Example Securities</Nm>
        <Othr><Id>GAMMA</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX withdrawal, 2026-12-21</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
