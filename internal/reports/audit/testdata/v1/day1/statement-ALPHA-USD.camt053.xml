<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261221-USD-ALPHA</MsgId>
      <CreDtTm>2026-12-21T15:05:00.000000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261221-USD-ALPHA</Id>
      <ElctrncSeqNb>1</ElctrncSeqNb>
      <CreDtTm>2026-12-21T15:05:00.000000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>900010000002</Id></Othr></Id>
        <Ccy>USD</Ccy>
        <Ownr>
          <Nm>«Ալֆա օրինակ բանկ» ՓԲԸ</Nm>
          <Id><OrgId>
            <AnyBIC>ALFXAM20</AnyBIC>
            <Othr><Id>ALPHA</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-21</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-21</Dt></Dt>
      </Bal>
      <Ntry>
        <NtryRef>20261221-1</NtryRef>
        <Amt Ccy="USD">14000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-21T15:05:00.000000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-21</Dt></ValDt>
        <BkTxCd><Prtry><Cd>net-obligation</Cd></Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261221-2</NtryRef>
        <Amt Ccy="USD">14000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-21T15:05:00.000000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-21</Dt></ValDt>
        <BkTxCd><Prtry><Cd>settlement</Cd></Prtry></BkTxCd>
        <NtryDtls><TxDtls><Refs><EndToEndId>P20261221-000003</EndToEndId></Refs></TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
