<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261222-000017</MsgId>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261222-000017</InstrId>
        <EndToEndId>P20261222-000017</EndToEndId>
        <TxId>P20261222-000017</TxId>
        <UETR>3eeb39a7-0c70-4d56-aef2-6832d4ba4031</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">90920000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-22</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>GAMXAM20</BICFI>
        <Nm>Gamma Example Securities</Nm>
        <Othr><Id>GAMMA</Id></Othr>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900030000001</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-22</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
