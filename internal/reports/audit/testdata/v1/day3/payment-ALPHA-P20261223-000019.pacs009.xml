<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261223-000019</MsgId>
      <CreDtTm>2026-12-23T00:00:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261223-000019</InstrId>
        <EndToEndId>P20261223-000019</EndToEndId>
        <TxId>P20261223-000019</TxId>
        <UETR>7eb03675-f245-4293-9d49-073db71f2b51</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">784995.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-23</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
        <Nm>«Ալֆա օրինակ բանկ» ՓԲԸ</Nm>
        <Othr><Id>ALPHA</Id></Othr>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900010000001</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-23</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
