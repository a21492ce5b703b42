<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261223-USD-DELTA</MsgId>
      <CreDtTm>2026-12-23T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261223-USD-DELTA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>1</ElctrncSeqNb>
      <CreDtTm>2026-12-23T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>DELTA</Id></Othr></Id>
        <Ccy>USD</Ccy>
        <Ownr>
          <Nm>Delta Dealing</Nm>
          <Id><OrgId>
            <Othr><Id>DELTA</Id></Othr>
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
        <Dt><Dt>2026-12-23</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-23</Dt></Dt>
      </Bal>
      <Ntry>
        <NtryRef>20261223-1</NtryRef>
        <Amt Ccy="USD">10000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-23T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-23</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>net-obligation</Cd>
          <Issr>Exchange</Issr>
        </Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261223-2</NtryRef>
        <Amt Ccy="USD">10000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-23T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-23</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>settlement</Cd>
          <Issr>Exchange</Issr>
        </Prtry></BkTxCd>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>P20261223-000005</EndToEndId></Refs>
          <Amt Ccy="USD">10000.00</Amt>
          <CdtDbtInd>DBIT</CdtDbtInd>
        </TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
